# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/ccd-timing.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: CCD timing generator in an FPGA

maintainers:
  - Hd493xxccd maintainers <maintainers@users.noreply.hd493xxccd.example>

description: |
  Logic that makes the pulses for a progressive interline CCD and its analogue
  front end, and is programmed over SPI. This node holds the CCD's edges and
  polarities. The lengths of line and frame and the raster's size come from the
  front end's node, which points here.

  A window is <start end> in pixel clocks from the start of the line. Its pulse
  is active from the start up to, but not including, the end. A pattern gives a
  pin's level in each fourteenth of a pixel clock: bit 0 is the first, and 1 is
  high.

properties:
  compatible:
    const: ccd-timing

  reg:
    maxItems: 1

  spi-max-frequency:
    minimum: 1
    maximum: 10000000
    description: No more than the pixel clock.

  clocks:
    maxItems: 1
    description: The pixel clock.

  '#timing-generator-cells':
    const: 0

  active-low-pins:
    $ref: /schemas/types.yaml#/definitions/string-array
    description: The outputs that are active low. All others are active high.
    minItems: 1
    maxItems: 13
    items:
      enum: [xv1, xv2, xv3, xv4, xsg, xsub, obp, pblk, vd, hsync, vsync, strobe,
             amp-off]

  trigger-pin:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [active-high, active-low]
    description: The trigger input is wired. Without this, it is ignored.

  amp-wake-lines:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    description:
      The board switches the CCD's output amplifier off during long exposures,
      and needs it on again this many lines before the readout. That must cover
      the front end's clamp loop too.

  raster-column:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65534
    default: 0
    description: The clock of the line that is the raster's column 0.

  sync-delay:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    default: 0
    description:
      The clocks by which the raster and the sync outputs are delayed, to match
      the front end's pipeline.

  obp-first-line:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65534
    default: 0
    description: The frame's lines before this one have no OBP pulse.

patternProperties:
  '^(xv[1-4](-readout)?|xsg|xsub|h-stop|obp|pblk)-window$':
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      When a vertical clock, the readout pulse, the shutter pulse, the black
      clamp's pulse or pre-blanking is active, or the horizontal clocks stand
      still. In a readout window, which applies to the frame's first line alone,
      that vertical clock is the opposite of what it would otherwise be.
    items:
      - description: start
        maximum: 65534
      - description: end
        maximum: 65535

  '^(h[12]|rg|spblk|spsig|adclk)-pattern$':
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 0x3ffe
    description:
      A horizontal clock, the reset of the CCD's output, or the front end's
      sample of black, its sample of the signal or its conversion clock.

  '^h[12]-stops-high$':
    type: boolean
    description: This horizontal clock is high while it stands still.

required:
  - compatible
  - reg
  - spi-max-frequency
  - clocks
  - '#timing-generator-cells'
  - xv1-window
  - xv2-window
  - xv3-window
  - xsg-window
  - xsub-window
  - h-stop-window
  - obp-window
  - h1-pattern
  - h2-pattern
  - rg-pattern
  - spblk-pattern
  - spsig-pattern
  - adclk-pattern

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* A Sony ICX204 and an HD49340. The CCD's polarities are unconfirmed. */
        timing-generator@1 {
            compatible = "ccd-timing";
            reg = <1>;
            spi-max-frequency = <10000000>;
            clocks = <&pixel_clock>;
            #timing-generator-cells = <0>;

            xv1-window = <39 119>;
            xv2-window = <0 99>;
            xv3-window = <39 119>;
            xv4-window = <59 139>;
            xv2-readout-window = <162 806>;
            xsg-window = <804 855>;
            xsub-window = <59 108>;
            h-stop-window = <0 162>;
            obp-window = <1233 1263>;
            obp-first-line = <2>;
            h1-pattern = <0x007f>;
            h1-stops-high;
            h2-pattern = <0x3f80>;
            rg-pattern = <0x0007>;
            spblk-pattern = <0x3fc7>;
            spsig-pattern = <0x31ff>;
            adclk-pattern = <0x03f8>;
            sync-delay = <12>;
            active-low-pins = "xv2", "xv4", "xsg", "xsub", "obp", "pblk", "vd";
            trigger-pin = "active-high";
        };
    };

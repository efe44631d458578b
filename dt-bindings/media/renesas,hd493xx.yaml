# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/renesas,hd493xx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Renesas HD493xx CCD analogue front end

maintainers:
  - Hd493xxccd maintainers <maintainers@users.noreply.hd493xxccd.example>

description: |
  The HD49323, HD49335, HD49340 and HD49351 sample a CCD's output, amplify it
  and put it on a 10-bit parallel bus. They are programmed over a write-only
  serial port. The HD49335 and HD49351 also have a timing generator (TG).

  The node stands for the front end together with its CCD. The raster is what
  the receiver captures of each frame; columns and lines count from 0, at its
  first sample.

properties:
  compatible:
    enum:
      - renesas,hd49323
      - renesas,hd49335hnp
      - renesas,hd49335np
      - renesas,hd49340hnp
      - renesas,hd49340np
      - renesas,hd49351bp
      - renesas,hd49351hbp

  reg:
    maxItems: 1

  spi-max-frequency:
    minimum: 1
    maximum: 5000000

  spi-cpha: true
  spi-cpol: true

  clocks:
    maxItems: 1
    description:
      The pixel clock, or CLK_in where the built-in TG runs. The pixel clock is
      5.5 to 20 MHz for the HD49323, up to 36 MHz for the H grades and up to
      25 MHz for the others.

  avdd-supply: true
  dvdd-supply: true
  drdvdd-supply: true
  dvdd1-supply: true
  dvdd2-supply: true
  dvdd3-supply: true
  dvdd4-supply: true

  interrupts:
    maxItems: 1
    description:
      An edge of VD. Without it, registers are written during the picture,
      which degrades it.

  reset-gpios:
    maxItems: 1
    description: The hardware reset.

  output-enable-gpios:
    maxItems: 1
    description: The data bus's output enable, which is active low.

  tg-enable-gpios:
    maxItems: 1
    description: Starts an external TG.

  orientation: true
  rotation: true

  renesas,line-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 65535
    description: Pixel clocks in a line, blanking included.

  renesas,frame-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535
    description: Lines in the shortest frame, blanking included.

  renesas,raster-size:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      A width equal to the line length says that the raster holds every clock.
    items:
      - description: width
        minimum: 1
        maximum: 65535
      - description: height
        minimum: 1
        maximum: 65535

  renesas,picture-area:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The pixels that make the picture. All other lines count as vertical
      blanking.
    items:
      - description: left
      - description: top
      - description: width
        minimum: 1
      - description: height
        minimum: 1

  renesas,optical-black-area:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: Shielded pixels, if the raster holds any.
    items:
      - description: left
      - description: top
      - description: width
        minimum: 1
      - description: height
        minimum: 1

  renesas,obp-column:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65534
    description:
      The column of the first sample after OBP's leading edge. The clamp
      measures the columns 4 to 11 further on, and a differential code's
      reference pair starts 2 to 5 further on.

  renesas,reference-obp-column:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65534
    description:
      Takes the place of renesas,obp-column for the reference pair alone. The
      datasheets draw the clamp at the chip's input and the pair at its output,
      so on a board the two may lie the pipeline's length apart.

  renesas,vd-line:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65534
    description:
      The line at whose start the interrupt comes. For one n lines before the
      raster, give the frame length less n.

  renesas,color-filter:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [none, rggb, grbg, gbrg, bggr]
    description: The colours at the picture area's top left corner.

  renesas,c3-picofarads:
    maximum: 100000000
    description: The clamp loop's capacitor, which limits the lead-in gain.

  renesas,c4-picofarads:
    minimum: 240
    description:
      The sample-and-hold amplifier's capacitor, which limits its filter.

  renesas,adc-input:
    type: boolean
    description: The signal comes in at ADCIN, not from a CCD at CDSIN.

  renesas,center-bias-off:
    type: boolean
    description: The board biases ADCIN itself.

  renesas,sp-inverted:
    type: boolean
    description: The sampling pulses, and on the HD49340 PBLK, are inverted.

  renesas,obp-active-high:
    type: boolean
    description: OBP is active high.

  renesas,obp-falling-edge:
    type: boolean
    description:
      ADCLK's falling edge samples OBP. Choose the edge that is at least 5 ns
      clear of OBP's own.

  renesas,cds-only:
    type: boolean
    description:
      Pin Test2 is low, so the built-in TG is off and frames have 16 bits.

  renesas,vd-latch:
    type: boolean
    description: A new gain takes effect at VD.

  renesas,dll:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 0x03
    maximum: 0x1f
    description:
      Bits 12:8 of register H'F5, in place of the value that the datasheet
      gives for the pixel clock. The low four bits are at least 3.

  renesas,clock-divider:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [2, 3]
    default: 2
    description:
      From CLK_in to the pixel clock. Only the HD49335 divides by 3, and only
      28.6 MHz.

  renesas,wire-order:
    $ref: /schemas/types.yaml#/definitions/string
    enum:
      - high-byte-first
      - low-byte-first
      - address-lsb-first
      - address-msb-first
    default: high-byte-first
    description:
      The order of a 24-bit frame's bits, which the datasheets leave open.

  renesas,tg-table:
    $ref: /schemas/types.yaml#/definitions/uint32-matrix
    minItems: 1
    maxItems: 1024
    description: The writes that set up the built-in TG, in order.
    items:
      items:
        - description: address
          maximum: 0xef
        - description: value
          maximum: 0xffff

  renesas,tg-shutter-field:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      The TG's field that sets the exposure. The table must write its register,
      and gives the other bits and the default.
    items:
      - description: address
        maximum: 0xef
      - description: lowest bit
        maximum: 15
      - description: width
        minimum: 1
        maximum: 16

  renesas,tg-shutter-lines:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The exposures that the shutter can make.
    items:
      - description: the shortest exposure, in lines
        minimum: 1
      - description: the longest
        maximum: 65535

  renesas,tg-shutter-values:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The field goes up or down by one for each line.
    items:
      - description: the field for the shortest exposure
        maximum: 0xffff
      - description: the field for the longest
        maximum: 0xffff

  renesas,timing-generator:
    $ref: /schemas/types.yaml#/definitions/phandle
    description:
      An external TG with a driver of its own, such as ccd-timing. It gives the
      camera its exposure, frame rate, trigger and strobe.

  renesas,external-trigger:
    type: boolean
    description:
      The board's own TG reads a frame out only after a trigger, so VD may stay
      away for any time. It keeps the pixel clock and OBP running meanwhile.

  renesas,default-analogue-gain:
    $ref: /schemas/types.yaml#/definitions/int32
    minimum: -81
    maximum: 1023
    description: The gain code with which the board starts.

  port:
    $ref: /schemas/graph.yaml#/$defs/port-base
    additionalProperties: false

    properties:
      endpoint:
        $ref: /schemas/media/video-interfaces.yaml#
        unevaluatedProperties: false

        properties:
          bus-type:
            const: 5

          bus-width:
            const: 10

    required:
      - endpoint

patternProperties:
  '^renesas,default-(exposure|clamp-(level|average)|lead-in-(gain|lines))$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

  '^renesas,default-(dummy-clamp-(threshold|divisor)|ccd-offset)$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

  '^renesas,default-((shsw|sha)-filter|(amplifier|adc)-bias|h-drive)$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

  '^renesas,default-((sp1|sp2|adclk|rg)-phase)$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

  '^renesas,default-((sp1|sp2|adclk|rg-rise|rg-fall)-delay)$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

  '^renesas,default-(output-code|invert-(msb|lsbs)|reference-timing)$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

  '^renesas,default-(test-pattern|monitor-pin)$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

  '^renesas,default-(vertical-blanking|trigger-mode|strobe-(output-enable|duration))$':
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value with which this control starts.

required:
  - compatible
  - reg
  - spi-max-frequency
  - clocks
  - avdd-supply
  - renesas,line-length
  - renesas,frame-length
  - renesas,raster-size
  - renesas,picture-area
  - renesas,obp-column
  - renesas,color-filter
  - port

dependencies:
  interrupts: ['renesas,vd-line']
  renesas,center-bias-off: ['renesas,adc-input']
  renesas,tg-shutter-field:
    - renesas,tg-shutter-lines
    - renesas,tg-shutter-values
  renesas,tg-shutter-lines: ['renesas,tg-shutter-field']
  renesas,tg-shutter-values: ['renesas,tg-shutter-field']
  renesas,timing-generator: ['renesas,vd-line']

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - $ref: /schemas/media/video-interface-devices.yaml#

  - if:
      properties:
        compatible:
          contains:
            const: renesas,hd49323
    then:
      properties:
        spi-max-frequency:
          maximum: 3000000
        renesas,adc-input: false
        renesas,c3-picofarads: false
        renesas,c4-picofarads: false
        renesas,obp-falling-edge: false
    else:
      properties:
        output-enable-gpios: false
      required:
        - renesas,c3-picofarads
        - renesas,c4-picofarads

  - if:
      properties:
        compatible:
          contains:
            pattern: '^renesas,hd49340'
    then:
      required:
        - drdvdd-supply
    else:
      properties:
        drdvdd-supply: false
        renesas,center-bias-off: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '^renesas,hd493(35|51)'
    then:
      properties:
        dvdd-supply: false
        renesas,obp-active-high: false
        renesas,sp-inverted: false
      required:
        - dvdd1-supply
        - dvdd2-supply
        - dvdd3-supply
        - dvdd4-supply
    else:
      properties:
        dvdd1-supply: false
        dvdd2-supply: false
        dvdd3-supply: false
        dvdd4-supply: false
        reset-gpios: false
        renesas,cds-only: false
        renesas,dll: false
        renesas,vd-latch: false
      required:
        - dvdd-supply

  - if:
      properties:
        compatible:
          contains:
            pattern: '^renesas,hd49351'
    then:
      properties:
        renesas,clock-divider:
          const: 2

  - if:
      properties:
        compatible:
          contains:
            pattern: '^renesas,hd493(35|51)'
        renesas,cds-only: false
    then:
      properties:
        tg-enable-gpios: false
        renesas,timing-generator: false
      required:
        - renesas,tg-table
    else:
      properties:
        renesas,clock-divider: false
        renesas,tg-shutter-field: false
        renesas,tg-table: false
        renesas,wire-order: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>
    #include <dt-bindings/media/video-interfaces.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* A Sony ICX204, with every clock of its line captured */
        camera@0 {
            compatible = "renesas,hd49340np";
            reg = <0>;
            spi-max-frequency = <5000000>;
            clocks = <&pixel_clock>;
            avdd-supply = <&camera_3v0>;
            dvdd-supply = <&camera_3v0>;
            drdvdd-supply = <&camera_3v0>;
            interrupts = <4 IRQ_TYPE_EDGE_FALLING>;
            tg-enable-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;

            renesas,line-length = <1268>;
            renesas,frame-length = <790>;
            renesas,raster-size = <1268 790>;
            renesas,picture-area = <200 14 1024 768>;
            renesas,optical-black-area = <1228 8 40 779>;
            renesas,obp-column = <1229>;
            renesas,vd-line = <0>;
            renesas,color-filter = "rggb";
            renesas,c3-picofarads = <1000000>;
            renesas,c4-picofarads = <1000>;
            renesas,default-output-code = <3>;

            port {
                endpoint {
                    remote-endpoint = <&receiver_in>;
                    bus-type = <MEDIA_BUS_TYPE_PARALLEL>;
                    bus-width = <10>;
                };
            };
        };
    };

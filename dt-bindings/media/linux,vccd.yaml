# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/linux,vccd.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Virtual CCD camera board

maintainers:
  - Hd493xxccd maintainers <maintainers@users.noreply.hd493xxccd.example>

description:
  An emulated CCD, HD493xx front end, timing generator and DMA engine, for
  testing. The properties say what the board physically is, whatever the nodes
  of the front end and the receiver claim. Columns and lines count from the
  first sample of the raster that the DMA engine captures.

properties:
  compatible:
    const: linux,vccd

  '#clock-cells':
    const: 0

  clock-frequency:
    description: The pixel clock, or CLK_in where the built-in TG runs.
    minimum: 1000000
    maximum: 200000000

  '#dma-cells':
    description: The plain channel is 0.
    const: 1

  dma-coherent: true
  dma-noncoherent: true

  gpio-controller: true

  '#gpio-cells':
    description: The lines are reset, output enable, TG enable, MON and VD.
    const: 2

  gpio-line-names:
    maxItems: 5

  interrupt-controller: true

  '#interrupt-cells':
    description: Interrupt 0 is VD, on either edge.
    const: 2

  linux,chip:
    $ref: /schemas/types.yaml#/definitions/string
    description: The front end and its grade.
    enum:
      - hd49323
      - hd49335hnp
      - hd49335np
      - hd49340hnp
      - hd49340np
      - hd49351bp
      - hd49351hbp

  linux,wire-order:
    $ref: /schemas/types.yaml#/definitions/string
    description: How the chip reads a 24-bit frame.
    enum:
      - high-byte-first
      - low-byte-first
      - address-lsb-first
      - address-msb-first
    default: high-byte-first

  linux,c3-picofarads:
    description: The capacitor of the clamp loop.
    minimum: 1000

  linux,c4-picofarads:
    description: The capacitor of the sample-and-hold amplifier.
    minimum: 1

  linux,line-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Pixel clocks in a line.
    minimum: 16
    maximum: 65535

  linux,frame-length:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Lines in a frame.
    minimum: 2
    maximum: 65535

  linux,raster-size:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: What is captured of each frame, at most 2^26 samples.
    items:
      - description: width
      - description: height

  linux,picture-area:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The pixels that see the scene.
    items:
      - description: left
      - description: top
      - description: width
      - description: height

  linux,optical-black-area:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description: The shielded pixels, which a highlight can flood.
    items:
      - description: left
      - description: top
      - description: width
      - description: height

  linux,obp-column:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The first sample after the leading edge of OBP.
    default: 0

  linux,reference-obp-column:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The same for the reference pair of a differential code alone. The default
      is linux,obp-column.

  linux,vd-line:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The line at whose start VD comes.
    default: 0

  linux,color-filter:
    $ref: /schemas/types.yaml#/definitions/string
    description: The colours at the corner of the picture area.
    enum:
      - none
      - rggb
      - grbg
      - gbrg
      - bggr
    default: none

  linux,cds-only:
    type: boolean
    description: Pin Test2 of an HD49335 or HD49351 is low.

  linux,adc-input:
    type: boolean
    description: The signal comes in at ADCIN.

  linux,external-bias:
    type: boolean
    description: The board biases ADCIN itself.

  linux,sp-inverted:
    type: boolean
    description: The sampling pulses are inverted.

  linux,obp-active-high:
    type: boolean
    description: OBP is active high.

  linux,obp-falling-edge:
    type: boolean
    description: Only the falling edge of ADCLK samples OBP in time.

  linux,pre-blanking:
    type: boolean
    description: PBLK is active outside the lines of the picture.

  linux,pulled-inactive:
    type: boolean
    description: Reset, output enable and TG enable stop the chip until driven.

  linux,clock-always-on:
    type: boolean
    description: The clock runs without a consumer.

  linux,timing-generator:
    type: boolean
    description:
      The project's own timing generator, on chip select 1, runs the CCD. The
      frame length is then that of the readout.

  linux,tg-absent:
    type: boolean
    description: That generator does not answer, until a test clears the fault.

  linux,dma-style:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      What the plain channel offers. With axi-dma it is scatter lists, with vdma
      interleaved transfers, and with axi-dmac both.
    enum:
      - axi-dmac
      - axi-dma
      - vdma
    default: axi-dmac

  linux,dma-engine:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The engine whose registers the board has, in place of the plain channel.
      Its bus is as wide as linux,line-align-bytes, which must be 4 to 128.
    enum:
      - axi-dma
      - axi-dma-sg
      - axi-dmac
      - vdma

  linux,dma-controller:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The engine's own node, whose driver gets those registers.

  linux,dma-length-bits:
    description: The width of the engine's length register.
    minimum: 8
    maximum: 26
    default: 23

  linux,frame-stores:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: How many frame addresses VDMA has.
    minimum: 1
    maximum: 16
    default: 3

  linux,fifo-samples:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The size of the FIFO before the engine.
    minimum: 32
    maximum: 131072
    default: 4096

  linux,dma-irq-latency-us:
    description: The time from the engine's interrupt to its handler.
    maximum: 1000000
    default: 100

  linux,sample-shift:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The bit of a 16-bit word that holds bit 0 of the sample.
    maximum: 6
    default: 0

  linux,packed-samples:
    type: boolean
    description: Three samples share a 32-bit word.

  linux,line-align-bytes:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Lines are padded, and buffers must be aligned, to this size.
    enum: [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096]
    default: 1

  dma-interrupt:
    type: object
    description: The engine's interrupt line, whose number is 0.
    additionalProperties: false

    properties:
      interrupt-controller: true

      '#address-cells':
        const: 0

      '#interrupt-cells':
        const: 1

    required:
      - interrupt-controller
      - '#interrupt-cells'

  regulators:
    type: object
    description: The supplies of the chip.
    additionalProperties: false

    patternProperties:
      '^(avdd|drdvdd|dvdd[1-4]?)$':
        type: object
        additionalProperties: false

        properties:
          regulator-always-on:
            type: boolean

  spi:
    $ref: /schemas/spi/spi-controller.yaml#
    unevaluatedProperties: false

required:
  - compatible
  - '#clock-cells'
  - clock-frequency
  - linux,chip
  - linux,line-length
  - linux,frame-length
  - linux,raster-size
  - linux,picture-area
  - linux,optical-black-area
  - spi

oneOf:
  - required:
      - '#dma-cells'
  - required:
      - linux,dma-engine
      - linux,dma-controller
      - linux,line-align-bytes
      - dma-interrupt

if:
  not:
    properties:
      linux,chip:
        contains:
          const: hd49323
then:
  required:
    - linux,c3-picofarads
    - linux,c4-picofarads

additionalProperties: false

examples:
  - |
    vccd-0 {
        compatible = "linux,vccd";
        #clock-cells = <0>;
        clock-frequency = <20000000>;
        #dma-cells = <1>;
        dma-coherent;
        interrupt-controller;
        #interrupt-cells = <2>;

        linux,chip = "hd49323";
        linux,line-length = <400>;
        linux,frame-length = <500>;
        linux,raster-size = <400 56>;
        linux,picture-area = <300 4 64 48>;
        linux,optical-black-area = <368 4 32 48>;
        linux,obp-column = <370>;
        linux,vd-line = <400>;

        regulators {
            avdd {
                regulator-always-on;
            };

            dvdd {
                regulator-always-on;
            };
        };

        spi {
            #address-cells = <1>;
            #size-cells = <0>;
        };
    };

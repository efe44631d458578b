# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/ccd-capture.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Parallel sensor bus captured through a DMA channel

maintainers:
  - Hd493xxccd maintainers <maintainers@users.noreply.hd493xxccd.example>

description:
  Logic with no registers, usually in an FPGA, that samples a 10-bit parallel
  sensor bus and feeds the samples to a DMA engine. It starts each transfer with
  the first sample of a frame, and sends one raster in it, line after line.

properties:
  compatible:
    const: ccd-capture

  dmas:
    maxItems: 1

  dma-names:
    const: rx

  sample-shift:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The bit of a little-endian 16-bit word that holds bit 0 of the sample. The
      six other bits may have any value.
    maximum: 6
    default: 0

  packed-samples:
    type: boolean
    description:
      A little-endian 32-bit word holds three samples, the first in bits 9:0, the
      next in bits 19:10 and the last in bits 29:20. Each line starts on a new
      word.

  line-align-bytes:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The logic pads each line to a multiple of this size, as a rule the width of
      the DMA engine's data bus. The padding may have any value.
    enum: [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096]
    default: 1

  frame-end-signal:
    type: boolean
    description:
      The logic marks the last word of each frame, as with AXI4-Stream's TLAST,
      and the DMA engine ends the transfer there, however much room is left.
      The next transfer then begins with the next frame, also after a frame that
      the logic cut short.

  port:
    $ref: /schemas/graph.yaml#/$defs/port-base
    additionalProperties: false

    properties:
      endpoint:
        $ref: video-interfaces.yaml#
        unevaluatedProperties: false

        properties:
          bus-type:
            const: 5

          bus-width:
            const: 10

        required:
          - bus-type
          - bus-width

required:
  - compatible
  - dmas
  - dma-names
  - port

if:
  required:
    - packed-samples
then:
  properties:
    sample-shift:
      const: 0

additionalProperties: false

examples:
  - |
    capture {
        compatible = "ccd-capture";
        dmas = <&axi_dma 1>;
        dma-names = "rx";
        packed-samples;
        line-align-bytes = <8>;

        port {
            endpoint {
                remote-endpoint = <&frontend_out>;
                bus-type = <5>;
                bus-width = <10>;
            };
        };
    };

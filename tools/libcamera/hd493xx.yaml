# SPDX-License-Identifier: CC0-1.0
# Tuning for a colour CCD behind an HD493xx. It has no colour matrix, because that
# belongs to the CCD and its filters.
%YAML 1.1
---
version: 1
algorithms:
  # The gain helpers assume a clamp_level of 32. For another, give 64 times that
  # level here as "blackLevel".
  - BlackLevel:
  - Awb:
  - Adjust:
  - AgcMean:
      # The picture's mean before gamma, where 0 is black and 1 is white.
      target: 0.18
...

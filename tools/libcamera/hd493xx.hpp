/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The gain laws of Renesas HD493xx analogue front ends */

#pragma once

#include <string>

#include <libcamera/controls.h>

namespace libcamera::ipa::soft {

std::string sensorHelperName(const std::string &model, const ControlInfoMap &controls);

} /* namespace libcamera::ipa::soft */

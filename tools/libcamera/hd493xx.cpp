// SPDX-License-Identifier: LGPL-2.1-or-later
/* The gain laws of Renesas HD493xx analogue front ends */

#include "hd493xx.hpp"

#include <cmath>

#include <linux/v4l2-controls.h>

#include "libipa/camera_sensor_helper.h"

namespace libcamera::ipa::soft {

namespace {

/* The driver's default clamp level, 32 in 10 bits, scaled to 16 bits. */
constexpr int16_t kBlackLevel = 32 << 6;

double fromDecibels(double decibels)
{
	return std::pow(10.0, decibels / 20);
}

double toDecibels(double gain)
{
	return 20 * std::log10(gain);
}

/*
 * The base class rounds codes down, so that a gain which is read and written
 * back can lose a step. These helpers take the nearest code.
 */

/* The CCD input of the HD49335, HD49340 and HD49351. */
class Hd493xxCcd : public CameraSensorHelper
{
public:
	Hd493xxCcd()
	{
		blackLevel_ = kBlackLevel;
	}

	double gain(uint32_t code) const override
	{
		return fromDecibels(kLowest + kStep * code);
	}

	uint32_t gainCode(double gain) const override
	{
		return std::lround((toDecibels(gain) - kLowest) / kStep);
	}

private:
	static constexpr double kLowest = -2.36;
	static constexpr double kStep = 0.132;
};
REGISTER_CAMERA_SENSOR_HELPER("hd493xx", Hd493xxCcd)

/* Their direct ADC input has no clamp, so black depends on the board. */
class Hd493xxAdc : public CameraSensorHelper
{
public:
	double gain(uint32_t code) const override
	{
		return kLowest + kStep * code;
	}

	uint32_t gainCode(double gain) const override
	{
		return std::lround((gain - kLowest) / kStep);
	}

private:
	static constexpr double kLowest = 0.57;
	static constexpr double kStep = 0.01784;
};
REGISTER_CAMERA_SENSOR_HELPER("hd493xx-adc", Hd493xxAdc)

/* The HD49323's codes are signed, and the negative ones attenuate linearly. */
class Hd49323 : public CameraSensorHelper
{
public:
	Hd49323()
	{
		blackLevel_ = kBlackLevel;
	}

	double gain(uint32_t code) const override
	{
		const int32_t value = code;

		return value < 0 ? 1 + value / kDivisor : fromDecibels(kStep * value);
	}

	uint32_t gainCode(double gain) const override
	{
		return std::lround(gain < 1 ? (gain - 1) * kDivisor : toDecibels(gain) / kStep);
	}

private:
	static constexpr double kDivisor = 256;
	static constexpr double kStep = 0.034;
};
REGISTER_CAMERA_SENSOR_HELPER("hd49323", Hd49323)

} /* namespace */

/*
 * Every chip of the family has the model name "hd493xx". The gain control starts
 * at the code nearest 0 dB, which tells their laws apart.
 */
std::string sensorHelperName(const std::string &model, const ControlInfoMap &controls)
{
	const auto gain = controls.find(V4L2_CID_ANALOGUE_GAIN);

	if (model != "hd493xx" || gain == controls.end())
		return model;

	switch (gain->second.def().get<int32_t>()) {
	case 0:
		return "hd49323";
	case 24:
		return "hd493xx-adc";
	default:
		return model;
	}
}

} /* namespace libcamera::ipa::soft */

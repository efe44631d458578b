// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Exposure and gain from the picture's mean.
 *
 * The algorithm Agc moves by a tenth every fourth frame, which takes many seconds
 * at a CCD's frame rate. Its least step is a hundredth of the gain's range, and
 * with a range of 33 dB that is a third of the level at 0 dB. A raw picture is
 * linear, so this algorithm calculates the whole correction at once.
 */

#include <algorithm>
#include <cmath>
#include <numeric>

#include <libcamera/base/log.h>

#include <libcamera/control_ids.h>

#include "algorithms/algorithm.h"

namespace libcamera {

LOG_DEFINE_CATEGORY(IPASoftAgcMean)

namespace ipa::soft::algorithms {

class AgcMean : public Algorithm
{
public:
	int init(IPAContext &context, const ValueNode &tuningData) override;
	void process(IPAContext &context, const uint32_t frame,
		     IPAFrameContext &frameContext, const SwIspStats *stats,
		     ControlList &metadata) override;

private:
	/* A change takes up to five frames to reach the statistics. */
	static constexpr uint32_t kSettlingFrames = 6;
	/* A smaller error is left alone, so that noise does not move the level. */
	static constexpr double kTolerance = 0.04;
	/* The mean of a picture that is nearly black says little. */
	static constexpr double kLargestStep = 16;
	/* Above this mean, so much may be clipped that the true one is far higher. */
	static constexpr double kClipped = 0.9;

	double correction(const SwIspStats &stats, double black) const;
	static void apply(IPAContext &context, double factor);

	double target_ = 0;
	uint32_t nextFrame_ = 0;
};

int AgcMean::init([[maybe_unused]] IPAContext &context, const ValueNode &tuningData)
{
	target_ = tuningData["target"].get<double>(0);
	if (!(target_ > 0 && target_ < kClipped)) {
		LOG(IPASoftAgcMean, Error) << "'target' must be between 0 and " << kClipped;
		return -EINVAL;
	}

	return 0;
}

/* White balance brings red and blue to the mean of green, so green alone counts. */
double AgcMean::correction(const SwIspStats &stats, double black) const
{
	const double samples = std::accumulate(stats.yHistogram.begin(),
					       stats.yHistogram.end(), 0.0);
	if (!samples)
		return 1;

	const double mean = (stats.sum_.g() / samples - black) / (255 - black);
	if (mean > kClipped)
		return 1 / kLargestStep;

	return target_ / std::max(mean, target_ / kLargestStep);
}

/* Exposure adds no noise, so the gain supplies only what exposure cannot. */
void AgcMean::apply(IPAContext &context, double factor)
{
	const auto &limits = context.configuration.agc;
	auto &state = context.activeState.agc;
	const double total = state.exposure * state.again * factor;

	state.exposure = std::clamp<double>(total / limits.again10, limits.exposureMin,
					    limits.exposureMax);
	state.again = std::clamp(total / state.exposure, limits.againMin, limits.againMax);

	LOG(IPASoftAgcMean, Debug) << "Correction " << factor << ": exposure "
				   << state.exposure << ", gain " << state.again;
}

void AgcMean::process(IPAContext &context, const uint32_t frame,
		      IPAFrameContext &frameContext, const SwIspStats *stats,
		      ControlList &metadata)
{
	auto &state = context.activeState.agc;
	auto &sensor = frameContext.sensor;
	const utils::Duration time = context.configuration.agc.lineDuration * sensor.exposure;

	metadata.set(controls::ExposureTime, time.get<std::micro>());
	metadata.set(controls::AnalogueGain, sensor.gain);

	if (!state.valid || frame == 0) {
		state = { sensor.exposure, sensor.gain, true };
		nextFrame_ = frame;
	}

	if (stats->valid && frame >= nextFrame_) {
		const double factor = correction(*stats, context.activeState.blc.level);

		if (std::abs(factor - 1) > kTolerance) {
			apply(context, factor);
			nextFrame_ = frame + kSettlingFrames;
		}
	}

	/* The module sends these to the sensor. */
	sensor = { state.exposure, state.again };
}

REGISTER_IPA_ALGORITHM(AgcMean, "AgcMean")

} /* namespace ipa::soft::algorithms */

} /* namespace libcamera */

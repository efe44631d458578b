/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every setting, described once. A row gives the setting's V4L2 control, its
 * renesas,default-* property, its bits in the registers and its option in
 * hd493xx-tool.
 *
 *   HD493XX_SETTING(SETTING, control ID, "name", "Label", FIELD, members...)
 *
 * The members are those of struct hd493xx_setting_info, and the tables and
 * functions that they name are in hd493xx-settings.c. This list is included once
 * for the enum and once for the table.
 */

/* Gain and exposure */
HD493XX_SETTING(GAIN, V4L2_CID_ANALOGUE_GAIN,
		"analogue_gain", "Analogue Gain", GAIN,
		.fit = fit_gain)
HD493XX_SETTING(EXPOSURE, V4L2_CID_EXPOSURE,
		"exposure", "Exposure", NONE,
		.flags = HD493XX_TIMING, .fit = fit_exposure)

/* The data bus */
HD493XX_SETTING(TEST_PATTERN, V4L2_CID_TEST_PATTERN,
		"test_pattern", "Test Pattern", TEST,
		.flags = HD493XX_BUSY, .range = { .max = 4 },
		.menu = hd493xx_test_pattern_names, .encode = encode_test_pattern)
HD493XX_SETTING(OUTPUT_CODE, V4L2_CID_HD493XX_OUTPUT_CODE,
		"output_code", "Output Code", NONE,
		.flags = HD493XX_BUSY, .menu = output_code_names,
		.fit = fit_output_code, .encode = encode_output_code)
HD493XX_SETTING(INVERT_MSB, V4L2_CID_HD493XX_INVERT_MSB,
		"invert_msb", "Invert MSB", MINV,
		.flags = HD493XX_BUSY | HD493XX_BOOLEAN, .range = { .max = 1 },
		.encode = encode_inversion)
HD493XX_SETTING(INVERT_LSBS, V4L2_CID_HD493XX_INVERT_LSBS,
		"invert_lsbs", "Invert LSBs", LINV,
		.flags = HD493XX_BUSY | HD493XX_BOOLEAN, .range = { .max = 1 },
		.encode = encode_inversion)
HD493XX_SETTING(REFERENCE_TIMING, V4L2_CID_HD493XX_REFERENCE_TIMING,
		"reference_timing", "Reference Timing", REF_TIMING,
		.flags = HD493XX_BUSY, .menu = reference_timing_names,
		.fit = fit_reference_timing)

/* Black level */
HD493XX_SETTING(CLAMP_LEVEL, V4L2_CID_HD493XX_CLAMP_LEVEL,
		"clamp_level", "Clamp Level", CLAMP,
		.flags = HD493XX_NEEDS_CCD, .range = { .def = 32 },
		.fit = fit_clamp_level, .encode = encode_clamp_level)
HD493XX_SETTING(CLAMP_AVERAGE, V4L2_CID_HD493XX_CLAMP_AVERAGE,
		"clamp_average", "Clamp Average", AVE_4H,
		.flags = HD493XX_NEEDS_CCD | HD493XX_BOOLEAN, .range = { .max = 1 })
HD493XX_SETTING(LEAD_IN_GAIN, V4L2_CID_HD493XX_LEAD_IN_GAIN,
		"lead_in_gain", "Lead-In Gain", HGAIN,
		.flags = HD493XX_NEEDS_CCD, .range = { .items = factors, .max = 3 },
		.fit = fit_lead_in_gain)
HD493XX_SETTING(LEAD_IN_LINES, V4L2_CID_HD493XX_LEAD_IN_LINES,
		"lead_in_lines", "Lead-In Lines", HGSTOP,
		.flags = HD493XX_NEEDS_CCD,
		.range = { .items = lead_in_lines, .max = 3, .def = 3 })
HD493XX_SETTING(DUMMY_CLAMP_THRESHOLD, V4L2_CID_HD493XX_DUMMY_CLAMP_THRESHOLD,
		"dummy_clamp_threshold", "Dummy Clamp Threshold", DUMMY_THRESHOLD,
		.flags = HD493XX_NEEDS_CCD, .range = { .max = 224, .step = 32 })
HD493XX_SETTING(DUMMY_CLAMP_DIVISOR, V4L2_CID_HD493XX_DUMMY_CLAMP_DIVISOR,
		"dummy_clamp_divisor", "Dummy Clamp Divisor", DUMMY_CURRENT,
		.flags = HD493XX_NEEDS_CCD, .range = { .items = factors, .max = 3 })
HD493XX_SETTING(CCD_OFFSET, V4L2_CID_HD493XX_CCD_OFFSET,
		"ccd_offset", "CCD Offset", VOFD,
		.flags = HD493XX_NEEDS_CCD, .range = { .items = ccd_offset_mv, .max = 12 },
		.encode = encode_ccd_offset)

/* The signal path */
HD493XX_SETTING(SHSW_FILTER, V4L2_CID_HD493XX_SHSW_FILTER,
		"shsw_filter", "SHSW Filter", SHSW,
		.flags = HD493XX_NEEDS_CCD, .range = { .items = shsw_hz, .max = 15 },
		.fit = fit_filter)
HD493XX_SETTING(SHA_FILTER, V4L2_CID_HD493XX_SHA_FILTER,
		"sha_filter", "SHA Filter", SHA,
		.flags = HD493XX_NEEDS_CCD, .range = { .items = sha_hz, .max = 3 },
		.fit = fit_sha_filter)
HD493XX_SETTING(AMPLIFIER_BIAS, V4L2_CID_HD493XX_AMPLIFIER_BIAS,
		"amplifier_bias", "Amplifier Bias", TEST_I1,
		.range = { .max = 7, .def = 4 })
HD493XX_SETTING(ADC_BIAS, V4L2_CID_HD493XX_ADC_BIAS,
		"adc_bias", "ADC Bias", TEST_I2,
		.range = { .max = 3 })

/* The pulses of the built-in timing generator. The four phases keep this order. */
HD493XX_SETTING(SP1_PHASE, V4L2_CID_HD493XX_SP1_PHASE,
		"sp1_phase", "SP1 Phase", P4_SP1,
		.flags = HD493XX_NEEDS_TG, .fit = fit_phase, .encode = encode_phase)
HD493XX_SETTING(SP2_PHASE, V4L2_CID_HD493XX_SP2_PHASE,
		"sp2_phase", "SP2 Phase", P4_SP2,
		.flags = HD493XX_NEEDS_TG, .fit = fit_phase, .encode = encode_phase)
HD493XX_SETTING(ADCLK_PHASE, V4L2_CID_HD493XX_ADCLK_PHASE,
		"adclk_phase", "ADCLK Phase", P4_ADCLK,
		.flags = HD493XX_NEEDS_TG, .fit = fit_phase, .encode = encode_phase)
HD493XX_SETTING(RG_PHASE, V4L2_CID_HD493XX_RG_PHASE,
		"rg_phase", "RG Phase", P4_RG,
		.flags = HD493XX_NEEDS_TG, .fit = fit_phase, .encode = encode_phase)
HD493XX_SETTING(SP1_DELAY, V4L2_CID_HD493XX_SP1_DELAY,
		"sp1_delay", "SP1 Delay", DL_SP1,
		.flags = HD493XX_NEEDS_TG, .range = { .max = 15 })
HD493XX_SETTING(SP2_DELAY, V4L2_CID_HD493XX_SP2_DELAY,
		"sp2_delay", "SP2 Delay", DL_SP2,
		.flags = HD493XX_NEEDS_TG, .range = { .max = 15 })
HD493XX_SETTING(ADCLK_DELAY, V4L2_CID_HD493XX_ADCLK_DELAY,
		"adclk_delay", "ADCLK Delay", DL_ADCLK,
		.flags = HD493XX_NEEDS_TG, .range = { .max = 15 })
HD493XX_SETTING(RG_RISE_DELAY, V4L2_CID_HD493XX_RG_RISE_DELAY,
		"rg_rise_delay", "RG Rise Delay", DL_RG_RISE,
		.flags = HD493XX_NEEDS_TG, .range = { .max = 15 })
HD493XX_SETTING(RG_FALL_DELAY, V4L2_CID_HD493XX_RG_FALL_DELAY,
		"rg_fall_delay", "RG Fall Delay", DL_RG_FALL,
		.flags = HD493XX_NEEDS_TG, .range = { .max = 15 })
HD493XX_SETTING(H_DRIVE, V4L2_CID_HD493XX_H_DRIVE,
		"h_drive", "H Drive", H_BUFFERS,
		.flags = HD493XX_NEEDS_TG,
		.range = { .items = h_drive_ma, .max = 15, .def = 8 })
HD493XX_SETTING(MONITOR_PIN, V4L2_CID_HD493XX_MONITOR_PIN,
		"monitor_pin", "Monitor Pin", MON,
		.range = { .max = 7 }, .menu = hd493xx_monitor_names)

/* A timing generator with a driver of its own. The vertical blanking stays last. */
HD493XX_SETTING(TRIGGER_MODE, V4L2_CID_HD493XX_TRIGGER_MODE,
		"trigger_mode", "Trigger Mode", NONE,
		.flags = HD493XX_TIMING | HD493XX_BUSY, .menu = trigger_mode_names,
		.fit = fit_trigger_mode)
HD493XX_SETTING(STROBE, V4L2_CID_FLASH_STROBE_OE,
		"strobe_output_enable", "Strobe Output Enable", NONE,
		.flags = HD493XX_TIMING | HD493XX_BOOLEAN, .fit = fit_strobe)
HD493XX_SETTING(STROBE_DURATION, V4L2_CID_FLASH_DURATION,
		"strobe_duration", "Strobe Duration", NONE,
		.flags = HD493XX_TIMING, .fit = fit_strobe)
HD493XX_SETTING(VBLANK, V4L2_CID_VBLANK,
		"vertical_blanking", "Vertical Blanking", NONE,
		.flags = HD493XX_TIMING, .fit = fit_vblank)

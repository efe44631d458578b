# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings for the manual."""

project: str = "HD493xx CCD camera drivers"
highlight_language: str = "none"
html_show_copyright: bool = False

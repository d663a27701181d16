"""Figures of merit for a layout, and the splitter that tunes on them."""

"""Explorers: a picture and a line of numbers that follow a few controls."""

from mclab.explore._controls import Choice, LogSlider, Slider, Text, Upload
from mclab.explore._explorer import Explorer

__all__ = ["Choice", "Explorer", "LogSlider", "Slider", "Text", "Upload"]

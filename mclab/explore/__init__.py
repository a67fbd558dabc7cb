"""Explorers: a picture and a line of numbers that follow a few controls."""

from mclab.explore._controls import Choice, LogSlider, Slider, Text
from mclab.explore._explorer import Explorer
from mclab.explore._upload import Upload

__all__ = ["Choice", "Explorer", "LogSlider", "Slider", "Text", "Upload"]

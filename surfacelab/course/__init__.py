"""The course: its exercises, and copying its lessons."""

from surfacelab.course.checking import Exercise
from surfacelab.course.copying import copy_lessons
from surfacelab.course.exercises import exercise
from surfacelab.course.feedback import Feedback

__all__ = ["Exercise", "Feedback", "copy_lessons", "exercise"]

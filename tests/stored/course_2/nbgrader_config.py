"""An nbgrader course made by thermomix. Add your own nbgrader settings at the end."""

from pathlib import Path

from thermomix.course.settings import configure

c = get_config()  # noqa: F821
configure(c, Path(__file__).parent)

c.CourseDirectory.course_id = "thermo"
c.Execute.timeout = 30  # seconds that one cell may take

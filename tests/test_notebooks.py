"""What is committed: no widget state, no stale blank set, no dead link."""

import re

import nbformat
import pytest

from tests.notebooks import BLANK_SETS, LESSONS, ROOT, WORKED_SETS, label, read
from thermomix.practice.notebooks import blank_copy
from thermomix.delivery.regenerate import regenerate

EVERY = LESSONS + BLANK_SETS + WORKED_SETS


@pytest.mark.parametrize("path", LESSONS + WORKED_SETS, ids=label)
def test_outputs_are_static_and_clean(path):
    notebook = read(path)
    nbformat.validate(notebook)
    assert not re.search(r"vnd\.jupyter\.widget|site-packages|/tmp/|/home/|/root/", path.read_text("utf-8"))
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for output in (output for cell in code for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        if "image/png" in output.get("data", {}):
            assert len(output.metadata["image/png"]["alt"]) > 30


@pytest.mark.parametrize("path", LESSONS, ids=label)
def test_cells_are_short_and_explorers_have_a_still_picture(path):
    for cell in read(path).cells:
        if cell.cell_type == "code":
            assert len([line for line in cell.source.splitlines() if line.strip()]) <= 24, cell.source
            if "explore(" in cell.source:
                assert any("image/png" in output.get("data", {}) for output in cell.outputs)


def test_every_lesson_but_the_first_has_its_sets():
    names = [path.name for path in LESSONS[1:]]
    assert names == [path.name for path in WORKED_SETS] == [path.name for path in BLANK_SETS]


@pytest.mark.parametrize("worked", WORKED_SETS, ids=label)
def test_blank_set_is_current(worked):
    blank = ROOT / "exercises" / worked.name
    assert read(blank) == blank_copy(read(worked)), "run: thermomix regenerate"
    assert "SOLUTION" not in blank.read_text("utf-8")


@pytest.mark.parametrize("path", [*EVERY, ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=label)
def test_links_lead_somewhere(path):
    if path.suffix == ".md":
        text = path.read_text("utf-8")
    else:
        text = "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")
    links = re.findall(r"\]\(([^)#:\s]+\.\w+)(?:#[^)]*)?\)", text)
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_regenerate_refreshes_outputs_and_cuts_the_blank_set(tmp_path):
    worked = tmp_path / "exercises" / "solutions" / "01_x.ipynb"
    worked.parent.mkdir(parents=True)
    source = "a = ...\n### BEGIN SOLUTION\na = 6 * 7\n### END SOLUTION\nprint(a)"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), worked)
    list(regenerate(tmp_path, ["01"]))
    assert read(worked).cells[0].outputs[0].text == "42\n"
    assert (
        read(tmp_path / "exercises" / "01_x.ipynb").cells[0].source == "a = ...\n# YOUR CODE HERE\nprint(a)"
    )
    with pytest.raises(ValueError, match="starts with 77"):
        list(regenerate(tmp_path, ["77"]))

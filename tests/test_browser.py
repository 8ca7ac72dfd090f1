"""Every explorer of every lesson, in real JupyterLab."""

from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest
from playwright.sync_api import expect

from tests.browser import chromium, jupyterlab, notebook_page
from tests.notebooks import LESSONS, ROOT, label, read


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with jupyterlab(tmp_path_factory.mktemp("lab")) as started:
        yield started


def test_lab_keeps_its_token_and_listens_on_loopback(server):
    assert server["hostname"] == "127.0.0.1" and len(server["token"]) >= 32
    with pytest.raises(HTTPError, match="403"):
        build_opener(ProxyHandler({})).open(server["url"] + "api/contents")


@pytest.mark.parametrize("path", LESSONS, ids=label)
def test_a_slider_changes_the_picture(browser, server, path):
    count = sum("explore(" in cell.source for cell in read(path).cells if cell.cell_type == "code")
    with notebook_page(browser, server, label(path)) as page:
        explorers = page.locator(".thermomix-explorer")
        expect(explorers).to_have_count(count, timeout=60_000)
        for explorer in explorers.all():
            assert explorer.evaluate("box => box.scrollWidth <= box.clientWidth")
            picture, handle = explorer.locator("img"), explorer.locator(".noUi-handle:visible").first
            before = picture.get_attribute("src")
            at_top = float(handle.get_attribute("aria-valuenow")) >= float(
                handle.get_attribute("aria-valuemax")
            )
            handle.press("ArrowLeft" if at_top else "ArrowRight")
            expect(picture).not_to_have_attribute("src", before, timeout=30_000)
            expect(picture).not_to_have_js_property("naturalWidth", 0)
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        assert page.locator("mjx-merror, .jp-OutputArea img:not([alt]):not(.widget-image)").count() == 0


def test_upload_fit_and_report(browser, server):
    with notebook_page(browser, server, "notebooks/11_your_own_data.ipynb") as page:
        bench = page.locator(".thermomix-workbench")
        with page.expect_file_chooser() as chooser:
            bench.get_by_role("button", name="Upload a file").click()
        chooser.value.set_files(ROOT / "tests" / "inputs" / "semicolons_cp1252.csv")
        expect(bench).to_contain_text("33 rows of two unnamed liquids", timeout=30_000)
        bench.get_by_role("button", name="Fit", exact=True).click()
        bench.get_by_label("Model").select_option("RK3")
        expect(bench).to_contain_text("RK3: σ =", timeout=30_000)
        bench.get_by_role("button", name="Save the report").click()
        expect(bench).to_contain_text("Saved as report.html", timeout=60_000)
    report = browser.new_page()
    report.goto(Path(server["root_dir"], "notebooks", "report.html").as_uri())
    expect(report.locator("body")).to_contain_text("semicolons_cp1252.csv")
    assert report.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 4
    report.close()

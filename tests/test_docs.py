"""The docs are true: their commands run, their links lead somewhere, and every diagnostic is listed."""

import html
import re
import shlex
import shutil

import distributed
import pytest
from builders import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(path):
    return path.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL)


@pytest.fixture
def project(tmp_path, monkeypatch):
    for folder in ("decks", "examples", "golden_outputs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    # The large problems are solved once, in the test of `verify`.
    monkeypatch.setattr("gemini_rsa.verification.problem_set.ProblemSet.published_names", lambda _: [])


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "(?:sh|python)")], ids=lambda page: page.name)
def test_examples_run(page, run, project, tmp_path, capsys):
    printed = ""
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        result = run(*arguments)
        printed += result.output
        exit_code = 1 if line.endswith("# exit 1") else 0
        assert (program, result.exit_code) == ("gemini-rsa", exit_code), f"{line}\n{result.stderr}"
        assert (
            (tmp_path / arguments[arguments.index("-o") + 1]).stat().st_size
            if "-o" in arguments
            else result.output
        )
    for code in blocks(page, "python"):
        exec(code, {})
        assert capsys.readouterr().out
    if page.name == "tutorial.md":
        assert [quoted for quoted in blocks(page, "text") if quoted.rstrip() not in printed] == []
    if page.name == "history.md":
        report = " ".join(html.unescape(re.sub("<[^>]*>", " ", text_of(tmp_path / "out/audit.html"))).split())
        quoted = re.findall(r"^\| `(\S+)` \| (\d\.\d+) \| (\S+) \| (\S+) \|", text_of(page), re.MULTILINE)
        assert [" ".join(row) in report for row in quoted] == [True] * 4


def test_commands_for_a_site_run_on_a_smaller_job(run, project):
    """Those among installation steps, cron lines and the like, and those that take minutes."""
    texts = "".join(block for page in PAGES for block in blocks(page, "text"))
    commands = re.findall(r"gemini-rsa ([^>\n]+)", texts)
    assert len(commands) >= 5
    shutil.copytree("golden_outputs/gemini_1999", "golden")
    loopback = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=1, scheduler_kwargs=loopback, **settings) as cluster:
        smaller = {"decks": "decks/gemini_1999", "30": "2", "tcp://HOST:8786": cluster.scheduler_address}
        for command in dict.fromkeys(map(str.strip, commands)):
            result = run(*(smaller.get(word, word) for word in shlex.split(command)))
            assert result.exit_code == 0, f"{command}\n{result.stderr}"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
            path = page.parent / (target or page.name)
            assert path.exists() and (not anchor or anchor in anchors(path)), (
                f"{page.name}: {target}#{anchor}"
            )
    assert all(f"(docs/{page.name})" in text_of(PAGES[0]) for page in PAGES[1:])


def test_the_diagnostics_listed_are_those_in_the_code():
    raised = {
        code
        for path in ROOT.glob("gemini_rsa/**/*.py")
        for code in re.findall(r'"([EWN]\d{3})"', text_of(path))
    }
    listed = re.findall(r"^\| ([EWN]\d{3}) \|", text_of(ROOT / "docs/diagnostics.md"), re.MULTILINE)
    assert sorted(listed) == sorted(raised)


def test_every_flag_of_a_run_has_a_topic_in_its_help(run):
    sections = run("run", "--help").stdout.split("\n\n")
    [own] = [section for section in sections if section.startswith("Options:")]
    assert re.findall(r"--[\w-]+", own) == ["--help"]
    assert any(section.startswith("Rigid response") and "--residual" in section for section in sections)

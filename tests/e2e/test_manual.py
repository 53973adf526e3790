"""The examples of the manual.

In a `console` block, lines that start with `$ `, `catena> ` or `goal> ` are typed. The other lines
must appear in the output, in order, except for `…`. The prompt blocks of one page share a session.
A `lua` block is run as a script, and an `spdl` block must load. In that, a comment such as
`// proved` gives the status of the claim before it, under the options of a first line `// catena verify …`.
"""
import json
import re
import shutil
import subprocess
from pathlib import Path

from support import ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


class Manual(Case):
    def setUp(self):
        super().setUp()
        for name in ("sessions", "lua"):
            shutil.copytree(ROOT / name, self.folder / name)
        self.environment.update(PATH=f"{Path(self.program).parent}:{self.environment['PATH']}", HOME=str(self.folder))

    def check_transcript(self, text, prompt, argv, preamble=""):
        lines = text.splitlines()
        typed = [re.sub(prompt, "", line) for line in lines if re.match(prompt, line)]
        output = subprocess.run(argv, input=preamble + "\n".join(typed) + "\n", cwd=self.folder, env=self.environment, check=False,
                                encoding="utf-8", stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600).stdout
        self.assertEqual(output.count("error:"), text.count("error:"), output)
        rest = " ".join(output.split())
        for line in lines:
            for piece in [] if re.match(prompt, line) else " ".join(line.split()).split("…"):
                self.assertIn(piece.strip(), rest)
                rest = rest[rest.index(piece.strip()):]

    def test_transcripts(self):
        for page in PAGES:
            with self.subTest(page=page.name):
                transcripts = blocks(page, "console")
                self.check_transcript("".join(text for text in transcripts if not text.startswith("$")), r"(catena|goal)> ", [self.program])
                for text in transcripts:
                    if text.startswith("$"):
                        self.check_transcript(text, r"\$ ", ["bash"], 'trap \'[ $? -lt 126 ] || echo error:\' ERR\n')

    def test_scripts_and_models(self):
        for page in PAGES:
            for language, command in (("lua", ["run"]), ("spdl", [])):
                for text in blocks(page, language):
                    with self.subTest(page=page.name, text=text[:60]):
                        (self.folder / f"example.{language}").write_text(text)
                        self.assertEqual(self.catena(*command, f"example.{language}").stderr, "")

    def test_verdicts_of_models(self):
        checked = 0
        for text in (text for page in PAGES for text in blocks(page, "spdl")):
            wanted = dict(re.findall(r"claim_(\w+)\(.*// (proved|attack)", text))
            if not wanted:
                continue
            (self.folder / "example.spdl").write_text(text)
            options = re.findall(r"\A// catena verify (.*)", text)
            output = self.catena("verify", "--json", "example.spdl", *"".join(options).split(), status=int("attack" in wanted.values())).stdout
            found = {row["label"]: "vacuous" if row.get("vacuous") else row["status"] for row in map(json.loads, output.splitlines())}
            self.assertEqual(found, wanted, text)
            checked += len(wanted)
        self.assertGreater(checked, 20)

    def test_every_command_is_in_the_manual(self):
        names = re.findall(r"^  ([a-z-]+) ", self.catena(stdin="help").stdout, re.M)
        text = (ROOT / "docs/commands.md").read_text()
        self.assertGreater(len(names), 50)
        self.assertEqual([name for name in names if f"`{name}" not in text], [])

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\(([^)# ]+\.md)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

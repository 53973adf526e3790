"""Compromise and `catena threats` on the command line."""
import json

from support import ROOT, Case

MODEL = ROOT / "sessions/models/dh.spdl"


class Threats(Case):
    def rows(self, *arguments, status=0):
        return [json.loads(line) for line in self.catena(*arguments, "--json", status=status).stdout.splitlines()]

    def test_exit_statuses(self):
        self.assertIn("10 cells: 10 proved.", self.catena("threats", MODEL, "--only", "Signed").stdout)
        self.catena("threats", MODEL, "--only", "Implicit", status=1)
        self.catena("threats", MODEL, "--only", "Implicit", "--compromise", "after-synch")
        self.catena("threats", ROOT / "tests/search/unsettled.spdl", "--compromise", "none", status=3)
        for bad in ([], [MODEL, "--compromise"], [MODEL, "--compromise", "actor,"], [MODEL, "--paper"]):
            self.assertIn("error:", self.catena("threats", *bad, status=2).stderr)

    def test_each_cell_is_what_verify_says(self):
        for protocol, status in (("Plain", 1), ("Transport", 1), ("Implicit", 1), ("Signed", 0)):
            for cell in self.rows("threats", MODEL, "--only", protocol, status=status):
                attacked = cell["status"] == "attack"
                [alone] = self.rows("verify", MODEL, "--only", protocol, "--claim", cell["label"],
                                    "--compromise", cell["compromise"], status=int(attacked))
                self.assertEqual((alone["status"], "trace" in cell), (cell["status"], attacked))

    def test_one_attack_is_drawn(self):
        output = self.catena("threats", MODEL, "--only", "Implicit", "--compromise", "actor", "--attacks", "first", status=1).stdout
        self.assertIn("revealed from the start", output)
        self.assertIn("g^x#1", output)

    def test_certificates_carry_the_compromise(self):
        self.catena("threats", MODEL, "--only", "Signed", "--certificate", "proof", "--report", "page.html")
        output = self.run_program(f"{self.program}-check", "proof", MODEL).stdout
        for kind in ("actor", "after-synch", "after", "actor,after"):
            self.assertIn(f"compromise({kind})", output)
        self.assertLess(output.index("compromise(actor)"), output.index("compromise(actor,after)"))
        self.assertIn("<h2>Threats</h2>", (self.folder / "page.html").read_text())

    def test_exp_passes_through_a_saved_session(self):
        (self.folder / "m.spdl").write_text(MODEL.read_text().replace("expfunction exp", "hashfunction exp"))
        rows = self.rows("verify", "m.spdl", "--exp", "exp", "--only", "Plain", status=1)
        self.assertEqual(rows[0]["options"], ["--exp=exp"])
        self.catena("m.spdl", "--exp", "exp", stdin="verify Signed --compromise after\nsave a.session")
        self.assertIn("--exp=exp, compromise(after))  proved", self.catena("a.session", stdin="facts").stdout)

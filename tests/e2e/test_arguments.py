"""Paths that a script is given are its caller's, and those that it spells out are its own."""
from support import ROOT, Case

MODEL = "protocol %s(a) { role a { fresh n: Nonce; claim(a, Secret, n); } }"


class Arguments(Case):
    def setUp(self):
        super().setUp()
        for name in ("scripts", "data"):
            (self.folder / name).mkdir()

    def script(self, code, *arguments, status=0, **files):
        for name, text in {"scripts/s.lua": code, **files}.items():
            (self.folder / name).write_text(text)
        return self.catena("run", "scripts/s.lua", *arguments, status=status)

    def test_a_released_script_takes_a_model(self):
        (self.folder / "my.spdl").write_text((ROOT / "sessions/models/tls.spdl").read_text())
        self.catena("run", ROOT / "lua/proofs/tls.lua", "my.spdl")
        self.catena("run", "catena:lua/proofs/tls.lua", "my.spdl")
        self.catena("run", "catena:lua/proofs/tls.lua", "../../sessions/models/tls.spdl")

    def test_every_way_of_reading(self):
        self.script("""assert(catena.load(arg[1]).P and io.open(arg[1]) and io.lines(arg[1])())
                       assert(dofile(arg[2]) == 7 and loadfile(arg[2]))
                       catena.run(arg[2])
                       catena.run("inner.lua", arg[1])
                       assert(catena.load(arg[3] .. "/b.spdl").Q and catena.load(arg[4]:match("=(.*)")).R)""",
                    "a.spdl", "a.lua", "data", "--model=c.spdl",
                    **{"a.spdl": MODEL % "P", "a.lua": "return 7", "data/b.spdl": MODEL % "Q", "c.spdl": MODEL % "R",
                       "scripts/inner.lua": "assert(catena.load(...).P)"})
        self.assertIn("cannot read gone.spdl", self.script("catena.load(...)", "gone.spdl", status=1).stderr)

    def test_writing(self):
        self.script("""catena.load(arg[1]) catena.verify() catena.save(arg[2]) catena.save("own.session") catena.load(arg[2])
                       catena.report(catena.caller_path((arg[1]:gsub("spdl$", "html"))))""",
                    "a.spdl", "out.session", **{"a.spdl": MODEL % "P"})
        for name in ("out.session", "scripts/own.session", "a.html"):
            self.assertTrue((self.folder / name).exists(), name)

    def test_the_scripts_own_files_stay_its_own(self):
        self.script('assert(catena.load("a.spdl").Own and catena.load(arg[1]).Given and catena.load(arg[2]).Beside)',
                    "a.spdl", "b.spdl", **{"a.spdl": MODEL % "Given", "scripts/a.spdl": MODEL % "Own", "scripts/b.spdl": MODEL % "Beside"})
        self.script('assert(not io.open("a.spdl.txt") and arg[1] == "a.spdl.tx")', "a.spdl.tx", **{"a.spdl.txt": ""})

    def test_the_sandbox_stays_shut(self):
        self.assertIn("--unsafe-lua", self.script('io.open(..., "w")', "a.txt", status=1).stderr)
        self.assertIn("must end in", self.script("catena.save(...)", "a.txt", status=1).stderr)
        self.script("assert(not io.open(...))", "/dev/zero")

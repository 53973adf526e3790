"""What the end-to-end tests share. CATENA names the program under test."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CATENA = str(Path(os.environ.get("CATENA", ROOT / "build/catena")).resolve())


class Case(unittest.TestCase):
    program = CATENA

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="catena test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = {**os.environ, "LC_ALL": "C.UTF-8", "XDG_STATE_HOME": folder.name, "TERM": "xterm"}
        self.environment.pop("NO_COLOR", None)

    def run_program(self, *argv, status=0, stdin="", **options):
        options.setdefault("cwd", self.folder)
        done = subprocess.run([str(word) for word in argv], input=stdin, capture_output=True, encoding="utf-8",
                              env=self.environment, timeout=600, check=False, **options)
        self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr[-2000:])
        return done

    def catena(self, *arguments, **options):
        return self.run_program(CATENA, *arguments, **options)

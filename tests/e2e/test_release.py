"""The scripts and sessions that came with each release still run."""
import io
import re
import subprocess
import tarfile

from support import ROOT, Case

RELEASES = ["8bc08b2"]


class Release(Case):
    def test_scripts_and_sessions(self):
        for release in RELEASES:
            archive = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True, check=False)
            if archive.returncode:
                self.skipTest("this tree has no git history")
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
                files.extractall(self.folder / release)
            paths = [*(self.folder / release).rglob("*.session"), *(self.folder / release / "lua/proofs").glob("*.lua")]
            self.assertGreater(len(paths), 50)
            for path in paths:
                with self.subTest(path=path.name):
                    self.catena("run", path)

    def test_built_in_paths(self):
        for release in RELEASES:
            listing = subprocess.run(["git", "ls-tree", "-r", "--name-only", release, "sessions", "lua/proofs"], cwd=ROOT,
                                     capture_output=True, encoding="utf-8", check=False)
            if listing.returncode:
                self.skipTest("this tree has no git history")
            verbs = {"spdl": "load", "session": "run", "lua": "run"}
            for path in listing.stdout.split():
                if path.split(".")[-1] in verbs:
                    self.catena(stdin=f"{verbs[path.split('.')[-1]]} catena:{path}")

    def test_functions_of_the_installed_headers(self):
        """Declaring each again is an error if its type has changed, and taking its address if it is gone."""
        for release in RELEASES:
            listing = subprocess.run(["git", "ls-tree", "--name-only", release, "include/catena/"], cwd=ROOT,
                                     capture_output=True, encoding="utf-8", check=False)
            if listing.returncode:
                self.skipTest("this tree has no git history")
            headers = [path for path in listing.stdout.split() if not path.endswith(("command.h", "script.h"))]
            text = "".join(subprocess.check_output(["git", "show", f"{release}:{path}"], cwd=ROOT, encoding="utf-8") for path in headers)
            prototypes = list(re.finditer(r"^(?!typedef)\w[^;{}()#/]*?(\w+)\([^;{}()]*\);", text, re.M))
            self.assertGreater(len(prototypes), 200)
            source = [f'#include "{path}"' for path in headers]
            source += [f"void (*kept_{found[1]})(void) = (void (*)(void)){found[1]};\n{found[0]}" for found in prototypes]
            compiled = subprocess.run(["cc", "-std=c11", "-fsyntax-only", "-I.", "-Iinclude", "-xc", "-"], input="\n".join(source), cwd=ROOT,
                                      capture_output=True, encoding="utf-8", check=False)
            self.assertEqual(compiled.returncode, 0, compiled.stderr)

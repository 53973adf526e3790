"""Paging, progress and the editor."""
import fcntl
import os
import re
import struct
import termios

from support import CATENA, ROOT, Case
from terminal import TerminalCase

MORE = "q skips --"
ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")


def rows_of(text, columns):
    lines = ESCAPE.sub("", text).split("\n")[:-1]
    return sum(max(1, -(-len(line.rstrip("\r").rpartition("\r")[2]) // columns)) for line in lines)


class Paging(TerminalCase):
    def setUp(self):
        super().setUp()
        # Then the lesson's own commands are in bold, and only the real prompt follows this.
        self.prompt = "\x1b[?2004hcatena> "

    def pages(self, keys):
        """Types the keys, and turns every page up to the next prompt."""
        pages = [self.type(keys, "\x1b[?2004h")]
        while True:
            while len(self.unread) < 4:
                self.unread += os.read(self.terminal, 4096)
            if not self.unread.startswith((b"-- M", b"More")):
                return pages
            pages.append(self.type(" ", "\x1b[?2004h"))

    def test_nothing_scrolls_off(self):
        for rows, columns in ((24, 80), (7, 30)):
            self.start()
            fcntl.ioctl(self.terminal, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
            seen = ""
            for line in ("tutorial 1", "next", "attack r1", "help", "explain", "tutorial 9", "next"):
                os.write(self.terminal, line.encode() + b"\r")
                self.until("\x1b[?2004l")
                for page in self.pages(""):
                    self.assertLess(rows_of(page, columns), rows, page)
                    seen += page
            self.assertIn("Learning and leaving", seen)
            self.finish()

    def test_leaving_the_pager(self):
        for key in "q\x03":
            self.spawn(CATENA, "tutorial", "1")
            self.until(MORE)
            rest = self.type(key, self.prompt)
            self.assertIn("Exercise.", rest)
            self.assertNotIn("Secret nr", rest)
            self.assertIn("That is right", self.type("verify NS\r", self.prompt))
            self.type("help\r", MORE)
            self.assertNotIn("interrupted", self.type(key, self.prompt))
            self.type("tutorial stop\r", self.prompt)
            self.assertNotIn(MORE, self.type("help\r", self.prompt))
            self.finish()

    def test_edit(self):
        self.environment["VISUAL"] = "sed -i 's/{ni, nr}/{ni, nr, r}/'"
        self.start()
        self.pages("tutorial 1\r")
        for _ in range(3):
            self.pages("next\r")
        self.assertIn("Loaded NS", self.type(f'edit "{self.folder}/my $own.spdl"\r', self.prompt))
        self.assertIn("That is right", self.type("verify\r", self.prompt))
        self.finish()


class Progress(Case):
    def tutorial(self, *arguments, stdin=""):
        return self.catena("tutorial", *arguments, stdin=stdin).stdout

    def test_it_goes_on(self):
        self.assertNotIn("More", self.tutorial(stdin="next\nnext\n"))
        resumed = self.tutorial(stdin="7\n")
        self.assertIn("where you stopped", resumed)
        self.assertIn("That is right", resumed)
        self.assertNotIn("One answer", resumed)
        self.assertIn("edit mine.spdl", self.tutorial(stdin="next\n"))
        self.assertIn("Lesson 2: The claims", self.tutorial())
        self.assertRegex(self.tutorial("list"), r"attack  ✓ done\n.*claims  \(begun\)\n")
        self.assertNotIn("where you stopped", self.tutorial("1"))

    def test_a_lesson_from_a_file(self):
        lesson = self.folder / "course" / "one.session"
        lesson.parent.mkdir()
        (lesson.parent / "ns.spdl").write_text((ROOT / "sessions/models/ns.spdl").read_text())
        lesson.write_text("#| Mine\nload ns.spdl\n#-\n#| Second.\n#-\n#| Third.\n")
        self.assertIn("Loaded NS", self.tutorial("course/one.session", stdin="next\n"))
        self.assertIn("Second.", self.tutorial(lesson))
        lesson.write_text("#| Mine\n#| Shorter.\n")
        self.assertIn("Shorter.", self.tutorial(lesson))
        lesson.write_text("#| Mine\n#? Do it.\n")
        self.assertIn("one.session:2:", self.catena("tutorial", lesson, status=2).stderr)

    def test_a_damaged_file(self):
        self.tutorial("3", stdin="next\n")
        path = self.folder / "catena" / "progress"
        damaged = b"\xff\0junk\n" + path.read_bytes() + b"-4 catena:sessions/lesson-03-inputs.session\ndo"
        path.write_bytes(damaged)
        self.assertIn("n3, holds", self.tutorial(stdin="next\n"))
        self.assertTrue(path.read_bytes().startswith(damaged))
        self.assertIn("Type yes or no", self.tutorial())

    def test_a_file_that_cannot_be_written(self):
        path = self.folder / "catena" / "progress"
        path.parent.mkdir()
        for make, remove in ((os.mkdir, os.rmdir), (os.mkfifo, os.unlink)):
            make(path)
            output = self.tutorial(stdin="next\n" * 4 + "tutorial list\n")
            self.assertEqual(output.count("cannot be saved"), 1)
            self.assertIn("✓ done", output)
            remove(path)

    def test_edit_needs_a_terminal(self):
        self.assertIn("load a.spdl", self.catena(stdin="edit a.spdl\n", status=2).stderr)

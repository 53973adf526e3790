"""The prompt, through a pseudo-terminal."""
import fcntl
import os
import pty
import re
import select
import struct
import termios

from support import CATENA, ROOT, Case


class Terminal(Case):
    def start(self, *arguments):
        self.pid, self.terminal = pty.fork()
        if self.pid == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
            os.chdir(ROOT)
            os.execve(CATENA, [CATENA, *arguments], {**self.environment, "INPUTRC": "/dev/null"})
        self.unread = b""
        return self.until("catena> ")

    def until(self, text):
        """Returns the output up to the text. The wait is only a guard against hanging."""
        wanted = text.encode()
        while wanted not in self.unread:
            self.assertTrue(select.select([self.terminal], [], [], 60)[0], f"no {text!r} in {self.unread!r}")
            self.unread += os.read(self.terminal, 4096)
        seen, _, self.unread = self.unread.partition(wanted)
        return seen.decode()

    def type(self, keys, until="catena> "):
        os.write(self.terminal, keys.encode())
        return self.until(until)

    def finish(self):
        os.write(self.terminal, b"\x04")
        self.assertEqual(os.waitpid(self.pid, 0)[1], 0)
        os.close(self.terminal)

    def test_completion(self):
        self.start()
        self.assertIn("Loaded P, Q, R", self.type("loa\tsessions/models/wimax-na\t\n"))
        self.assertIn("session(Q.d)", self.type("veri\tQ --inp\tQ.d=ses\t\n"))
        self.assertIn("backend", self.type("why #\t\n"))
        self.finish()

    def test_ctrl_c_stops_a_search_a_script_and_a_line(self):
        self.start("tests/search/endless.spdl")
        self.type("assume\n")
        self.type("verify --max-runs 0\n", until="searching")
        self.assertIn("interrupted", self.type("\x03"))
        self.type("lua print('go' .. 'ing') while true do pcall(function() while true do end end) end\n", until="going")
        self.assertIn("interrupted", self.type("\x03"))
        self.type("half a line", until="half a line")
        self.type("\x03")
        facts = self.type("facts\n")
        self.assertIn("#1", facts)
        self.assertNotIn("#2", facts)
        self.finish()

    def test_history_is_kept_in_the_state_folder(self):
        self.start()
        self.type("set jobs 7\n")
        self.finish()
        self.assertEqual((self.folder / "catena/history").read_text(), "set jobs 7\n")
        self.start()
        self.assertIn("timeout 0, jobs 7", self.type("\x10\n"))
        self.finish()

    def test_manners(self):
        for change, colour, ascii_only in (({}, True, False), ({"NO_COLOR": "1"}, False, False), ({"LC_ALL": "C"}, False, True)):
            self.environment.update(change)
            self.start()
            output = self.type("lua catena.run('lua/proofs/nsl.lua') catena.why() catena.help() catena.help('verify')\n", until="A CLAIM is")
            self.until("catena> ")
            self.assertEqual("\x1b[32m" in output, colour)
            self.assertEqual(output.isascii(), ascii_only)
            lines = re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", "", output).splitlines()[3:]
            self.assertEqual([line for line in lines if len(line) > 80], [])
            self.finish()

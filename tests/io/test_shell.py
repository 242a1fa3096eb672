import sys

import pytest

from rps.io.shell import shell_line


@pytest.mark.parametrize(
    ("word", "posix", "windows"),
    [
        ("units=5", "units=5", "units=5"),
        (r"dir=D:\runs\a", r"'dir=D:\runs\a'", r"dir=D:\runs\a"),
        ("dir=D:\\my runs\\", "'dir=D:\\my runs\\'", '"dir=D:\\my runs\\\\"'),
        ("seed=range(3)", "'seed=range(3)'", '"seed=range(3)"'),
        ('name="R&D"', "'name=\"R&D\"'", '"name=""R&D"""'),
    ],
)
def test_a_word_is_quoted_for_the_system_s_shell(word, posix, windows, monkeypatch):
    for platform, expected in ("linux", posix), ("win32", windows):
        monkeypatch.setattr(sys, "platform", platform)
        assert shell_line(["python", word]) == f"python {expected}"

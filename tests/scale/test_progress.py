"""The bar of `morido run`."""

import sys

import pytest

from morido.plugin.terminal import Pace, Terminal


def test_the_time_left_forgets_the_stations_that_were_reused():
    pace = Pace()
    assert [pace.seconds_left(percent / 100, percent) for percent in range(60)] == [None] * 60
    left = [pace.seconds_left(10.0 * step, 60 + step) for step in range(1, 11)]
    assert left[-1] == pytest.approx(300)


def test_a_second_pass_has_its_own_pace():
    pace = Pace()
    marks = [(0, 0), (10, 50), (20, 100), (21, 1), (23, 2)]
    assert [pace.seconds_left(*mark) for mark in marks] == [None, 10, 0, None, 196]


def shown(capsys, seconds_a_step):
    terminal = Terminal(iter(range(0, 10**6, seconds_a_step)).__next__)
    for percent in (10, 20, 30, 40):
        terminal.setProgress(percent)
    return capsys.readouterr()


def test_a_terminal_shows_the_bar(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    last = shown(capsys, 700).err.split("\r")[-1]
    assert last == f"[{'#' * 12}{'.' * 18}]  40%  1:10:00 left\033[K"


def test_a_log_file_gets_a_line_a_minute(capsys):
    assert shown(capsys, 20) == (f"[{'#' * 9}{'.' * 21}]  30%  0:02:20 left\n", "")

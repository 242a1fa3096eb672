"""Watching searches that run in threads of their own."""

import threading

import pytest

from rps.solvers.background import Background, any_still_running, watch_search


def test_ctrl_c_stops_the_search_and_waits_for_it():
    stop, ended = threading.Event(), []

    def report():
        raise KeyboardInterrupt

    assert watch_search(lambda: ended.append(stop.wait(60)), report, stop)
    assert ended == [True]


def test_a_search_s_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        watch_search(lambda: 1 / 0, lambda: None, threading.Event())


def test_a_search_that_outlasts_its_grace_is_left_running():
    stop, release = threading.Event(), threading.Event()
    background = Background(lambda: release.wait(60))
    try:
        assert not background.watch(lambda: False, stop, left=lambda: 0.0, grace=0.0)
        assert (stop.is_set(), background.work[0].done()) == (True, False)
        assert any_still_running()
    finally:
        release.set()

import pickle
import signal
import sys
import time

from grammar_ls.server.worker import jobs
from grammar_ls.settings import Settings

RUNNER = jobs._Runner()


class CancelledWhenFreed:
    def __del__(self):
        RUNNER.cancelled = True
        RUNNER.interrupt()


def long_job(document):
    CancelledWhenFreed()
    for _ in range(3_000):
        time.sleep(0.01)
    return "not cancelled"


def test_a_cancellation_that_falls_into_a_finalizer_is_not_lost(monkeypatch):
    monkeypatch.setattr(sys, "unraisablehook", RUNNER.interrupt_again)
    job = jobs.Job(long_job, (), "untitled:a", "S -> a", None, Settings(), {}, frozenset())
    handler = signal.signal(signal.SIGINT, RUNNER.interrupt)
    try:
        assert RUNNER.answer(pickle.dumps(job)) == jobs.framed(jobs.Outcome())
    finally:
        signal.signal(signal.SIGINT, handler)

import json
import subprocess
import sys
from pathlib import Path


def test_the_cycle_collector_is_on_and_finds_nothing_of_qts_to_destroy_on_another_thread(sample):
    command = [sys.executable, "-m", "tests.gui.collector_stress", str(sample.folder), "1"]
    ended = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True, timeout=600)
    assert (ended.returncode, "Traceback" in ended.stderr, "another thread" in ended.stderr) == (0, False, False)
    assert json.loads(ended.stdout) == {
        "collector is on": True,
        "projects kept": 0,
        "left to the collector": {},
        "frozen": 0,
    }

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

PACKAGES = ("fairreduce", "verify", "reductions", "gadgets")


def wheel_of(root, folder):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder], cwd=root, check=True)
    return next(folder.glob("*.whl"))


def test_a_wheel_holds_every_file_of_the_packages(root, tmp_path):
    files = (path for package in PACKAGES for path in (root / package).rglob("*.*") if path.suffix != ".pyc")
    with zipfile.ZipFile(wheel_of(root, tmp_path)) as wheel:
        assert {path.relative_to(root).as_posix() for path in files} <= set(wheel.namelist())


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_copy_proves_a_users_rule_for_all_sizes(root, tmp_path, origin):
    """Only the dependencies are shared with the checkout's environment."""
    if origin == "git" and not (root / ".git").exists():
        pytest.skip("this is no git checkout")
    package = wheel_of(root, tmp_path) if origin == "wheel" else f"git+{root.as_uri()}"
    options = ["--quiet", "--no-deps", "--no-build-isolation", "--no-compile", "--target", tmp_path / "installed"]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, package], check=True)
    shutil.copy(root / "examples/hitting_set.py", tmp_path / "mine.py")
    # With -S, the editable install does not lead back to the checkout.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(["installed", sysconfig.get_path("purelib")])}
    command = [sys.executable, "-S", "-m", "fairreduce", "check", "mine.py", "--method", "all-sizes", "--json"]
    printed = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert json.loads(printed.stdout)[0]["all_sizes"], printed

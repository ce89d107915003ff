import re

from surfacelab.cli import main


def test_the_lab_command_passes_options_on_and_leaves_security_alone(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr("os.execv", lambda _, command: started.extend(command))
    assert main(["lab", "--dir", str(tmp_path), "--port", "9999", "--debug"]) == 0
    assert started[-3:] == ["--port", "9999", "--debug"]
    assert not re.search(
        r"token|\bip\b|origin|xsrf", " ".join(started[1:]).replace(str(tmp_path), "")
    )


def test_an_unusable_folder_gets_one_line(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["lab", "--dir", str(tmp_path / "file")]) == 1
    assert capsys.readouterr().err.count("\n") == 1

import gzip
import io
import os
import stat

import pytest

from spacy_sdp.cli.main import main
from spacy_sdp.formats.files import open_output

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes and modes")


@pytest.fixture
def source(tmp_path, samples):
    path = tmp_path / "in.sdp"
    path.write_bytes(samples["sdp"].encode())
    return path


def convert(*arguments):
    return main(["convert", *map(str, arguments)])


def test_an_interruption_leaves_the_old_file(source, samples):
    with pytest.raises(KeyboardInterrupt), open_output(source) as stream:
        stream.write("half")
        raise KeyboardInterrupt
    assert list(source.parent.iterdir()) == [source]
    assert source.read_text("utf-8") == samples["sdp"]


@posix
def test_links_and_permissions_stay(source, tmp_path):
    link = tmp_path / "link.sdp"
    link.symlink_to(source)
    source.chmod(0o640)
    with open_output(link) as stream:
        stream.write("new")
    assert link.is_symlink()
    assert (source.read_text(), stat.S_IMODE(source.stat().st_mode)) == ("new", 0o640)


@posix
def test_a_pipe_is_written_in_place(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    with open_output(tmp_path / "pipe") as stream:
        stream.write("new")
    assert os.read(reader, 9) == b"new"
    os.close(reader)


def test_convert_joins_sources_even_onto_one_of_them(source, samples):
    assert convert(source, source, "-o", source) == 0
    assert source.read_text("utf-8") == samples["sdp"] + samples["sdp"].partition("\n")[2]


def test_convert_compresses_and_reports_losses(source, tmp_path, capsys):
    assert convert(source, "-o", tmp_path / "OUT.CONLLU.GZ") == 0
    assert gzip.decompress((tmp_path / "OUT.CONLLU.GZ").read_bytes()).startswith(b"# sent_id = s1")
    assert "senses: 5" in capsys.readouterr().err


@pytest.mark.parametrize("output", ["-", "/dev/stdout"])
def test_convert_between_standard_streams(samples, monkeypatch, capsys, output):
    data = samples["conll"].encode("gb18030")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert convert("-", "--encoding", "gb18030", "-o", output) == 0
    assert capsys.readouterr() == (samples["conll"], "")


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["missing.sdp", "-o", "out.sdp"], "missing.sdp"),
        (["-o", "out.xyz"], "--to"),
        (["-o", "nowhere/out.sdp"], "nowhere/out.sdp"),
        (["--from", "conllu", "-o", "out.sdp"], "in.sdp, line"),
    ],
)
def test_a_failed_conversion_writes_nothing(source, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(source.parent)
    assert convert(source, *arguments) == 1
    assert message in capsys.readouterr().err
    assert list(source.parent.iterdir()) == [source]

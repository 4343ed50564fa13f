"""Layers on ONNX Runtime, against the same layers in NumPy."""

import os
import pickle
import subprocess
import sys
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from spacy_sdp.doc.segments import Segment
from spacy_sdp.ml.batch import Batch
from spacy_sdp.ml.dense import Dense
from spacy_sdp.ml.lstm import BiLSTM, pack
from spacy_sdp.ml.runtime import session
from spacy_sdp.ml.runtime.layers import FastLSTM, FusedProjections, _write_lstms
from spacy_sdp.ml.runtime.onnx import Graph
from spacy_sdp.ml.runtime.quantize import quantize

pytestmark = pytest.mark.skipif(not session.is_installed(), reason="needs onnxruntime")

LENGTHS = np.array([5, 1, 4, 5])


def random(*shape):
    return np.random.default_rng(shape).normal(size=shape).astype("float32")


@pytest.fixture
def lstms():
    np.random.seed(0)
    layers = [BiLSTM(10, 7).initialize(), BiLSTM(6, 20).initialize()]
    for layer in layers:
        layer.set_param("b", 0.3 * random(*layer.get_param("b").shape))
    return layers


def in_numpy(layers, X):
    batch = Batch([], [Segment(None, [0] * length, []) for length in LENGTHS])
    for layer in layers:
        X = layer.predict((X, None, pack(layer.ops, batch)))
    return X


@pytest.mark.parametrize(("int8", "error"), [(True, 0.04), (False, 1e-5)])
@pytest.mark.parametrize("size", [1, 30])
def test_lstms_give_numpys_states(lstms, int8, error, size):
    X = size * random(15, 7)
    lstms[0].set_param("W", lstms[0].get_param("W") / size)
    assert FastLSTM()(lstms, X, LENGTHS, int8) == pytest.approx(in_numpy(lstms, X), abs=error)


def test_a_sentences_states_are_the_same_to_the_bit_in_any_batch(lstms):
    lengths, run = np.array([5] * 30 + [1, 1, 9, 9]), FastLSTM()
    sentences = [random(n, 7, i + 1)[..., 0] * (1, 1.2, 50)[i % 3] for i, n in enumerate(lengths)]
    alone = [run(lstms, X, np.array([len(X)])) for X in sentences]
    assert np.array_equal(run(lstms, np.concatenate(sentences), lengths), np.concatenate(alone))


def test_changed_weights_are_followed_also_after_pickling(lstms):
    X, run = random(15, 7), FastLSTM()
    run(lstms, X, LENGTHS)
    lstms[1].get_param("b")[:] += 1
    assert run(lstms, X, LENGTHS) == pytest.approx(in_numpy(lstms, X), abs=0.04)
    lstms[0].set_param("W", -lstms[0].get_param("W"))
    for each in run, pickle.loads(pickle.dumps(run)):
        assert each(lstms, X, LENGTHS) == pytest.approx(in_numpy(lstms, X), abs=0.04)


@pytest.mark.parametrize("bounded", [True, False])
def test_projections_stand_in_only_for_their_own_layers_and_rows(bounded):
    *layers, other = [Dense(n, 20, activate=n > 5).initialize() for n in (9, 4, 3)]
    layers[0].set_param("b", random(9))
    states = np.tanh(random(15, 20)) * (1 if bounded else 1.5)
    projected = FusedProjections()(layers, states, bounded)
    for layer in layers:
        assert 0 < np.abs(layer.predict(projected) - layer.predict(states)).max() < 0.03
        assert np.array_equal(layer.predict(projected[::-1]), layer.predict(states[::-1]))
    assert np.array_equal(other.predict(projected), other.predict(states))


@given(
    arrays("float32", st.tuples(st.integers(1, 70), st.just(3)), elements=st.integers(-9, 9)),
    st.sampled_from([1, 17]),
)
def test_integer_products_never_saturate(weights, rows):
    levels, scales = quantize(weights)
    assert (np.abs(levels * scales - weights) <= 0.501 * scales).all()
    graph = Graph()
    graph.output(graph.add("MatMulInteger", graph.input("X", "uint8"), levels), "int32")
    X = np.full((rows, len(weights)), 255, np.uint8)
    (found,) = session.Session(graph.to_bytes()).run(X=X)
    assert np.array_equal(found, X.astype(int) @ levels)


def test_the_onnx_library_reads_what_was_written(lstms):
    onnx = pytest.importorskip("onnx")
    graph = onnx.load_from_string(_write_lstms(lstms, int8=False).to_bytes()).graph
    assert [node.op_type for node in graph.node[:3]] == ["LSTM", "Transpose", "Reshape"]
    assert graph.node[1].attribute[0].ints == [0, 2, 1, 3]
    assert onnx.numpy_helper.to_array(graph.initializer[-1]).tolist() == [-1, 12]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning")
def test_a_fork_while_another_thread_computes(lstms):
    X, run, done = random(15, 7), FastLSTM(), threading.Event()
    expected = run(lstms, X, LENGTHS)

    def keep_busy():
        while not done.is_set():
            run(lstms, X, LENGTHS)

    thread = threading.Thread(target=keep_busy)
    thread.start()
    try:
        if not (child := os.fork()):
            same = np.array_equal(run(lstms, X, LENGTHS), expected)
            os._exit(0 if same and session.thread_count() == 1 else 1)
    finally:
        done.set()
    thread.join()
    assert os.waitpid(child, 0)[1] == 0


def test_no_more_threads_than_asked_for(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(session.multiprocessing, "parent_process", lambda: None)
    monkeypatch.setitem(sys.modules, "torch", None)
    for asked, expected in [("", 8), ("1", 1), ("3,1", 3), ("99", 8), ("many", 8)]:
        monkeypatch.setenv("OMP_NUM_THREADS", asked)
        assert session.thread_count() == expected


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_parse_starts_no_thread_and_writes_nothing(tmp_path):
    program = (
        "import os, spacy; nlp = spacy.blank('en'); nlp.add_pipe('sdp_graph');"
        "before = os.listdir('/proc/self/task'); nlp('Rain fell.'); import sys;"
        "assert 'onnxruntime' in sys.modules and os.listdir('/proc/self/task') == before;"
        "assert os.environ['ORT_DISABLE_TELEMETRY'] == '1'"
    )
    unset = ("ORT_DISABLE_TELEMETRY", "XDG_CACHE_HOME")
    env = {name: value for name, value in os.environ.items() if name not in unset}
    subprocess.run([sys.executable, "-c", program], env={**env, "HOME": str(tmp_path)}, check=True)
    assert not list(tmp_path.iterdir())


def test_a_runtime_that_does_not_load_counts_as_missing(monkeypatch):
    def fail():
        raise ImportError("DLL load failed")

    monkeypatch.setattr(session, "_import_runtime", fail)
    with pytest.warns(UserWarning, match="DLL load failed"):
        assert not session.is_installed.__wrapped__()


@pytest.mark.parametrize("variable, calls", [(None, 1), ("0", 0)])
def test_telemetry_is_switched_off_in_a_runtime_that_was_imported_before(
    monkeypatch, variable, calls
):
    import onnxruntime

    monkeypatch.delenv("ORT_DISABLE_TELEMETRY")
    if variable:
        monkeypatch.setenv("ORT_DISABLE_TELEMETRY", variable)
    seen = []
    monkeypatch.setattr(onnxruntime, "disable_telemetry_events", lambda: seen.append(1))
    session._import_runtime()
    assert len(seen) == calls

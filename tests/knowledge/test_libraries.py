"""The graph in the libraries that users take it to."""

import asyncio

import pytest

from spacy_sdp.knowledge import make_extractor, to_graph_documents, write_graph

pytestmark = pytest.mark.slow

TEXTS = [
    'Ann Berg founded Nordvik Ltd. She sold a "red" car.',
    'Bo Lind did not buy Nordvik. Bo Lind sold a "red" car.',
    "",
]


@pytest.fixture
def tables(bundled, tmp_path):
    pandas = pytest.importorskip("pandas", reason="needs the extra `pandas`")
    pytest.importorskip("pyarrow", reason="needs the extra `parquet`")
    write_graph(bundled.pipe(TEXTS), tmp_path, "parquet")
    names = ("entities", "relationships", "text_units")
    return [pandas.read_parquet(tmp_path / f"{name}.parquet") for name in names]


def test_parquet_has_graphrags_columns_and_links(tables):
    entities, links, units = tables
    assert entities.title.is_unique and entities.name.tolist().count('a "red" car') == 2
    assert {*links.source, *links.target} == set(entities.title)
    assert {id for ids in links.text_unit_ids for id in ids} == set(units.id)
    firm = entities.set_index("title").loc["NORDVIK LTD."]
    assert (firm.degree, firm.frequency, firm.type) == (2, 2, "organization")
    [denied] = links[~links.asserted].itertuples()
    assert denied.description.startswith("Bo Lind did not buy [denied] Nordvik Ltd.")
    assert (denied.weight, denied.combined_degree) == (denied.score, 4)


def test_graphrag_finds_communities_of_all_nodes(tables, tmp_path):
    """GraphRAG is large and pins PyArrow, so CI does not install it."""
    workflow = pytest.importorskip("graphrag.index.workflows.create_communities")
    from graphrag.data_model.data_reader import DataReader
    from graphrag_storage.file_storage import FileStorage
    from graphrag_storage.tables.parquet_table_provider import ParquetTableProvider

    async def run():
        provider = ParquetTableProvider(FileStorage(base_dir=str(tmp_path)))
        links = await DataReader(provider).relationships()
        async with provider.open("entities") as nodes, provider.open("communities") as output:
            await workflow.create_communities(output, nodes, links, 10, use_lcc=True)
        return await provider.read_dataframe("communities")

    found = {id for ids in asyncio.run(run()).entity_ids for id in ids}
    assert found == set(tables[0].id)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_langchain_gets_graph_documents(bundled):
    pytest.importorskip("langchain_community", reason="needs the extra `langchain`")
    from langchain_community.graphs.graph_document import GraphDocument
    from langchain_core.documents import Document

    documents = [Document(text, metadata={"source": f"{i}.txt"}) for i, text in enumerate(TEXTS)]
    first, second, empty = to_graph_documents(documents, bundled)
    assert isinstance(first, GraphDocument) and first.source == documents[0] and not empty.nodes
    edge = second.relationships[0]
    assert (edge.source.id, edge.type, edge.target.id) == ("Bo Lind", "DENIED_BUY", "Nordvik Ltd.")
    assert (edge.target.type, edge.properties["file"]) == ("Organization", "1.txt")
    # A store merges by id, also across calls, and the two cars are two.
    for graphs in (first, second), [to_graph_documents([d], bundled)[0] for d in documents[:2]]:
        cars = {node.id for graph in graphs for node in graph.nodes if "car" in node.id}
        assert len(cars) == 2
    assert len(to_graph_documents(documents, bundled, named=True)[0].relationships) == 1


@pytest.mark.parametrize("use_async", [False, True])
def test_llama_index_builds_an_index_with_the_extractor(bundled, use_async):
    core = pytest.importorskip("llama_index.core", reason="needs the extra `llama-index`")
    from llama_index.core.llms import MockLLM
    from llama_index.core.schema import TextNode

    index = core.PropertyGraphIndex(
        [TextNode(text=text) for text in TEXTS],
        kg_extractors=[make_extractor(bundled, asserted=True)],
        llm=MockLLM(),
        embed_kg_nodes=False,
        use_async=use_async,
    )
    triples = index.property_graph_store.get_triplets(entity_names=["Ann Berg", "Bo Lind"])
    assert sorted((a.name, link.label, b.properties["name"]) for a, link, b in triples) == [
        ("Ann Berg", "FOUND", "Nordvik Ltd."),
        ("Ann Berg", "SELL", 'a "red" car'),
        ("Bo Lind", "SELL", 'a "red" car'),
    ]

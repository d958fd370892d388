"""The search page, in a real browser."""

import csv
import io
import random
import re

import pandas
import pytest
from selenium.webdriver.common.keys import Keys

import oracles
from browser import Browser
from harness import Daemon, build_index, run_rif, wait_until, write_files
from web_harness import Web

RNG = random.Random(8)
LEFT, PROBE, RIGHT, OTHER = ("".join(RNG.choices("ACGT", k=length)) for length in (150, 24, 150, 324))
GENE = LEFT + PROBE + RIGHT
LETTER = next(letter for letter in "ACGT" if letter not in PROBE[9:12])
CHANGED = PROBE[:10] + LETTER + PROBE[11:]
GENOMES = {
    "ann#1": GENE,
    "ann#2": OTHER + GENE,
    "bob#1": oracles.reverse_complement(LEFT + CHANGED + RIGHT),
    "cyd#1": LEFT + PROBE[:10] + PROBE[11:] + RIGHT[:20],
    "dee#1": OTHER,
}
FORWARD, REVERSE = LEFT[:20], oracles.reverse_complement(RIGHT[-20:])
MARKUP = "<img src=x onerror=document.title=1>"
TREES = {
    "v1/a.h": b"int size;\nint Size, sizes;\n",
    "v2/a.h": b"// new\nint size;\n",
    f"v2/{MARKUP}\x1b\udcff": f"size {MARKUP}\u202e\n".encode(),
    "v3/b.h": b"int sizes;\n" + b"many\n" * 450,
}


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    build_index(folder / "genomes.rif", GENOMES)
    build_index(folder / "only-counts.rif", GENOMES, "--without", "locate,extract,matching")
    build_index(folder / "graph.rif", GENOMES, "--de-bruijn", 5)
    build_index(folder / "lines.rif", b"one word\nnone\nword two\n", "--format", "lines")
    build_index(folder / "proteins.rif", {"p": "MKVLEEQWFPIH" * 9})
    build_index(folder / "many.rif", {f"s{i}": PROBE if i % 10 else CHANGED for i in range(100_000)})
    build_index(folder / f"{MARKUP}.rif", {MARKUP: GENE}, "--names", "header")
    run_rif("build", "-o", folder / "trees.rif", "--format", "files", write_files(folder / "in", TREES))
    with Daemon(folder) as daemon, Web("--server", daemon.address) as web:
        yield web


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("downloads"))
    yield browser
    browser.driver.quit()


@pytest.fixture
def page(browser):
    yield browser
    assert browser.complaints() == []


def test_a_pattern(page, web):
    assert page.open(web, index="genomes", q=PROBE, errors=1).summary == "3 hits with up to 1 mismatch"
    assert page.table("Alleles") == [(PROBE, "0", "2", "66.7%", ""), (CHANGED, "1", "1", "33.3%", "")]
    assert page.within("Alleles", "mark") == page.within("Hits", "mark") == [LETTER]
    widths = page.script("return [...document.querySelectorAll('.share .bar div')].map((e) => e.offsetWidth)")
    assert widths[0] == pytest.approx(2 * widths[1], abs=2) and widths[1] > 9
    assert page.table("Samples") == [("ann", "2"), ("bob", "1")]
    page.click("2 lack it")
    assert page.table("Samples") == [("cyd", "0"), ("dee", "0")]
    ticks = page.script("return [...document.querySelectorAll('.track i')].map((e) => e.style.left)")
    assert [round(float(left[:-1]) * 648 / 100) for left in ticks] == [150, 474, 150]
    assert page.table("Hits") == [
        ("ann#1", "151–174", "+", LEFT[-24:] + PROBE + RIGHT[:24]),
        ("ann#2", "475–498", "+", LEFT[-24:] + PROBE + RIGHT[:24]),
        ("bob#1", "151–174", "-", LEFT[-24:] + CHANGED + RIGHT[:24]),
    ]
    hits = {
        (name, int(start), strand)
        for name, start, _, _, _, strand in page.download("Hits", "genomes-hits.bed")
    }
    assert hits == {("ann#1", 150, "+"), ("ann#2", 474, "+"), ("bob#1", 150, "-")}
    assert page.download("Samples", "genomes-samples.tsv")[2:4] == [("bob", "yes", "1"), ("cyd", "no", "0")]
    assert page.download("Alleles", "genomes-alleles.tsv")[1] == (PROBE, "0", "2")


def test_options(page, web):
    assert "own reverse complement" in page.open(web, index="genomes", q="AT").summary
    page.open(
        web, index="genomes", q=PROBE, errors=1, kind="edits", by="document", both_strands=0, **{"in": "*#1"}
    )
    assert page.table("Samples") == [("ann#1", "1"), ("cyd#1", "1")] and page.within("Alleles", "mark") == [
        "-"
    ]
    assert page.open(web, index="genomes", q=PROBE, errors=1, exact_end=14).summary.startswith("2 hits")
    page.open(web, index="genomes", q=PROBE[:10] + "N" + PROBE[11:], by="source")
    assert [count for _, count in page.table("Samples")] == ["3"] and page.within("Alleles", "mark") == []


def test_alignments_have_the_true_distance(page, web):
    def distance(one, other):
        row = list(range(len(other) + 1))
        for i, letter in enumerate(one, 1):
            last, row = row, [i]
            for j, base in enumerate(other):
                row.append(min(last[j] + (letter != base), last[j + 1] + 1, row[j] + 1))
        return row[-1]

    rng = random.Random(2)
    pairs = [["".join(rng.choices("AC", k=rng.randrange(1, 14))) for _ in range(2)] for _ in range(300)]
    aligned = page.open(web).script(
        "return import('./page/differences.js').then(({ align }) => arguments[0].map("
        "([pattern, text, distance]) => align({ pattern, gaps: true }, text, distance)))",
        [[*pair, distance(*pair)] for pair in pairs],
    )
    for pair, columns in zip(pairs, aligned, strict=True):
        assert ["".join(column[side] for column in columns) for side in ("pattern", "text")] == pair
        assert sum(not column["same"] for column in columns) == distance(*pair)


@pytest.mark.parametrize(
    "pasted",
    [
        f"{FORWARD} {REVERSE}",
        f"5′-{FORWARD.lower()}-3′\r\n3'-{REVERSE[::-1]}-5'\n",
        f">f first\n{FORWARD}\n>r\n{REVERSE[:9]}\n{REVERSE[9:]}",
        f"{' '.join(re.findall('..', FORWARD))},\u00a0{REVERSE},",
        f"5' {FORWARD} 3'  5' {REVERSE} 3'",
    ],
    ids=range(5),
)
def test_a_primer_pair(page, web, pasted):
    assert page.open(web, index="genomes", q=pasted).summary == "3 products of 324 bases"
    assert page.table("Forward")[0][:3] == (FORWARD, "0", "4") and page.table("Reverse")[0][2] == "3"
    assert page.table("Samples") == [("ann", "2"), ("bob", "1")]
    assert page.table("Products")[2] == ("bob#1", "1–324", "-", "324", "0")
    assert len(page.download("Products", "genomes-products.bed")) == len(page.texts(".track i")) == 3


@pytest.mark.parametrize(
    "pasted, names",
    [
        (f"S {FORWARD}\nAS {REVERSE}", "S AS"),
        (f"cat\t{FORWARD}\t{REVERSE}\t58.5", "cat 58.5"),
        (f"N1-F: 5′-{FORWARD}-3′ and N1-R: 5′-{REVERSE}-3′", "N1-F and N1-R"),
        (f"tat {' '.join(re.findall('.{1,10}', FORWARD))}\nrev {REVERSE}", "tat rev"),
    ],
    ids=range(4),
)
def test_names_are_left_out_and_it_says_so(page, web, pasted, names):
    first, warning = page.open(web, index="genomes", q=pasted).summary.splitlines()
    assert first == "3 products of 324 bases" and warning.endswith(f"left out: {names}")


def test_an_assay_with_its_probe_and_tails(page, web):
    for pasted in (
        f"{FORWARD}\n{REVERSE}\n{PROBE}",
        f"F {FORWARD[:12]}\n{FORWARD[12:]}\nFAM-{PROBE}-BHQ1\nR {REVERSE}",
    ):
        assert page.open(web, index="genomes", q=pasted).summary.startswith("3 products of 324 bases")
        assert f"probe '{PROBE}' is left out" in page.summary
    page.open(web, index="genomes", q=f"{'TCGA' * 6}{FORWARD}, {REVERSE}").click("Leave out their tails")
    page.settled("3 products of 320 bases")


def test_samples_are_in_a_natural_order(page, tmp_path, start_web):
    index = build_index(tmp_path / "x.rif", dict.fromkeys(["v1.7.10#a", "v1.7.6#a", "#hash"], PROBE))
    assert page.open(start_web("--index", index), q=PROBE).within("Samples", "td.name") == [
        "#hash",
        "v1.7.6",
        "v1.7.10",
    ]
    assert page.within("Samples", ".legend") == ["3 have it", "0 lack it"]


def test_a_gene_as_rna_or_with_gaps(page, web):
    for pasted, length in (
        (GENE.replace("T", "U"), 324),
        (GENE[:99] + "-" * 100 + GENE[99:], 324),
        (GENE[:50] + "N" * 100 + GENE[150:], 224),
        ("my best gene\n" + "\n".join(re.findall(".{1,60}", GENE)), 324),
    ):
        assert (
            f"2 samples with at least 90% of these {length} letters"
            in page.open(web, index="genomes", q=pasted).summary
        )
        assert ("left out" in page.summary) == ("U" not in pasted)


def test_a_gene(page, web):
    lines = re.findall(".{1,60}", GENE.lower())
    genbank = (
        "LOCUS  x  324 bp\nORIGIN\n"
        + "".join(f"{60 * i + 1:>9} {line[:30]} {line[30:]}\n" for i, line in enumerate(lines))
        + "//"
    )
    for pasted in (">gene 1\n" + "\n".join(lines), genbank):
        assert (
            page.open(web, index="genomes", q=pasted).summary
            == "2 samples with at least 90% of these 324 letters"
        )
    assert [row[:2] for row in page.table("Samples")] == [("ann", "100%"), ("bob", "99.7%")]
    assert [row[1] for row in page.table("Coverage")] == list("11000101")


def test_source_trees(page, web):
    assert page.open(web, index="trees", q="size", word=1).summary == "3 files with this word"
    assert page.texts(".file h3") == ["v1/a.h", f"v2/{MARKUP}\\x1b\\xff", "v2/a.h"]
    assert page.texts(".line") == ["1int size;", f"1size {MARKUP}\\u202e", "2int size;"]
    assert page.table("Samples") == [("v2", "2"), ("v1", "1")]
    page.open(web, index="trees", q="size", ignore_case=1, show="collapsed", **{"in": "*a.h"})
    assert page.summary == "4 occurrences" and page.texts("mark") == ["size", "Size", "size"]
    assert page.texts(".file h3") == ["a.h"] and page.texts(".versions") == ["v1, v2", "v1"]
    assert page.open(web, index="trees", q="new", show="context").texts(".line") == ["1// new", "2int size;"]
    assert len(page.open(web, index="trees", q="many").texts(".line")) == 100
    assert len(page.download("Lines", "trees-lines.tsv")) == 451
    page.click("Show more", "Lines")
    wait_until(lambda: len(page.texts(".line")) == 400, "more lines")


def test_other_kinds_of_index(page, web):
    assert page.open(web, index="lines", q="word").texts(".line") == ["1one word", "3word two"]
    reached = {GENE[at - 2 :][:5] for at in range(2, len(GENE) - 2) if GENE[at:].startswith("GAT")}
    assert {name for name, in page.open(web, index="graph", q="GAT").table("Vertices")} >= reached != set()
    assert "count only" in page.open(web, index="only-counts", q=PROBE).summary and page.texts("h2") == [
        "Alleles"
    ]
    assert page.open(web, index="proteins", q="mkvle").summary.startswith("9 hits")


@pytest.mark.parametrize(
    "index, examples", [("genomes", 3), ("proteins", 2), ("trees", 1), ("lines", 1), ("graph", 1)]
)
def test_every_example_has_hits(page, web, index, examples):
    links = page.open(web, index=index).script(
        "return [...document.querySelectorAll('.examples a')].map((a) => a.hash)"
    )
    assert len(links) == examples
    for link in links:
        page.find(f'a[href="{link}"]').click()
        wait_until(lambda: page.texts("h2"), "results")
        assert re.match("[1-9]", page.settled().summary) and page.texts(".error") == []
        page.driver.back()
        page.settled("example")


def test_by_keyboard_with_a_url_for_each_search(page, web):
    page.open(web, index="genomes").type(PROBE, Keys.ENTER)
    page.settled("2 hits").type(Keys.TAB)
    page.type(Keys.TAB)
    page.type(Keys.ARROW_UP)
    page.settled("3 hits")
    assert page.driver.current_url == f"{web.url}/#index=genomes&mode=pattern&q={PROBE}&errors=1"
    for _ in range(20):
        page.type(Keys.TAB)
        if page.script("return document.activeElement.name") == "presence":
            break
    page.type(Keys.ARROW_RIGHT)
    assert page.table("Samples")[0] == ("cyd", "0")
    page.driver.back()
    page.settled("2 hits").driver.forward()
    page.settled("3 hits").driver.refresh()
    page.settled("3 hits").type("/")
    page.type(f"{FORWARD} {REVERSE}", Keys.ENTER)
    page.settled("3 products")
    page.open(web, index="trees").type("sizes")
    page.settled("2 occurrences").type(Keys.BACKSPACE * 4)
    assert page.settled("Type more").texts("section") == []


def test_nothing_found_offers_a_next_step(page, web):
    assert "No document has this" in page.open(web, index="genomes", q="A" * 20).summary
    page.open(web, index="genomes", q=CHANGED, **{"in": "ann*"}).click("Allow 1 difference")
    page.settled("2 hits")
    assert "matches no document" in page.open(web, index="genomes", q=PROBE, **{"in": "ann"}).summary
    assert "face each other" in page.open(web, index="genomes", q=f"{FORWARD} {RIGHT[-20:]}").summary
    assert "No document shares" in page.open(web, index="genomes", q="ACGT" * 50).summary
    page.open(web, index="trees", q="SIZES").click("Ignore case")
    page.settled("2 occurrences")


@pytest.mark.parametrize(
    "values, words",
    [
        ({"index": "gone"}, "no index here is named “gone”"),
        ({"q": "ACGT7"}, "“7” in “acgt7” is no base"),
        ({"q": ">a\nA\n>b\nC\n>c\nG"}, "3 sequences"),
        ({"q": "ACGT", "mode": "primers"}, "two primers"),
        ({"q": "ACGT", "errors": "many"}, "“many” for errors"),
        ({"q": "ACGT", "errors": "-1"}, "errors"),
        ({"q": "ACGT", "by": "colour"}, "“colour” for by"),
        ({"q": "ACGT", "index": "only-counts", "mode": "gene"}, "cannot answer"),
        ({"q": f"{FORWARD} {REVERSE}", "mode": "pattern"}, "2 sequences"),
        ({"q": f"/5Odd/{PROBE} {REVERSE}"}, "no modification"),
        ({"q": PROBE, "mode": "gene"}, "as a pattern"),
        ({"q": PROBE, "mismatches": 1}, "no option"),
    ],
)
def test_bad_input_gets_no_number(page, web, values, words):
    page.open(web, **{"index": "genomes", **values})
    assert words in page.find("[role=alert]").text.lower() and page.texts(".headline, section") == []


def test_tokens_and_a_lost_daemon(page, tmp_path, start_daemon, start_web):
    (tmp_path / "tokens").write_text("secret\n")
    daemon = start_daemon(build_index(tmp_path / "x.rif", GENOMES), "--token-file", tmp_path / "tokens")
    page.open(start_web("--server", daemon.address, "--retries", 0), q=PROBE)
    page.settled("requires a bearer token").type("guess", Keys.ENTER)
    page.settled("token is wrong").type("secret", Keys.ENTER)
    assert "secret" not in page.settled("2 hits").driver.current_url
    daemon.kill()
    page.click("Download", "Hits")
    wait_until(lambda: "unavailable" in "".join(page.within("Hits", ".error")), "the download's error")
    page.click("Search")
    assert "Try again" in page.settled("unavailable").summary and list(page.downloads.iterdir()) == []
    assert daemon.address not in page.script("return document.querySelector('#summary').innerText")
    assert daemon.address in page.texts("#summary details")[0]


def test_a_lost_shards_samples_are_not_searched(page, tmp_path, start_daemon, start_web):
    genomes = {"ann#1": GENE, "bob#1": GENE, "cyd#1": OTHER, "cyd#2": GENE, "dee#1": OTHER, "eve": OTHER}
    shards = []
    for number in "01":
        (tmp_path / number).mkdir()
        shards.append(
            start_daemon(build_index(tmp_path / number / "x.rif", genomes, "--shard", f"{number}/2"))
        )
    gateway = start_daemon(*(f"--shard={shard.address}" for shard in shards))
    web = start_web("--server", gateway.address, "--allow-partial")
    assert page.open(web, q=PROBE).within("Samples", ".legend") == ["3 have it", "2 lack it"]
    shards[1].kill()
    page.click("Search")
    page.settled("1 of 2 shards is missing")
    assert page.within("Samples", ".legend") == ["1 has it", "1 lacks it", "3 not searched"]
    assert ("cyd", "not searched", "0") in page.download("Samples", "x-samples.tsv")
    assert page.open(web, q=PROBE).within("Samples", ".legend") == ["1 has it", "0 lack it", "2 not searched"]
    assert page.open(web, q=GENE).table("Coverage")[-1][:2] == ("Not searched", "2")


def test_a_replaced_index_is_noticed(page, tmp_path, start_daemon, start_web):
    daemon = start_daemon(build_index(tmp_path / "x.rif", {"a": GENE}))
    page.open(start_web("--server", daemon.address), q=PROBE)

    def replace(copies):
        build_index(tmp_path / "x.rif", {f"d{i}": GENE for i in range(copies)})
        wait_until(lambda: daemon.count(PROBE).counts == [copies], "the new version")

    replace(2)
    page.click("Download", "Hits")
    wait_until(lambda: "was replaced" in "".join(page.within("Hits", ".error")), "the download's refusal")
    wait_until(lambda: page.find("#about-index").text.startswith("2 sequences"), "the header")
    assert list(page.downloads.iterdir()) == []
    replace(3)
    page.click("Search")
    assert page.settled("from the new version").summary.startswith("3 hits")
    wait_until(lambda: page.find("#about-index").text.startswith("3 sequences"), "the header")


def test_downloaded_names_stay_text(page, tmp_path, start_web):
    names = ['"quoted', "+1+1", "=cmd|calc", "@SUM(1)", "plain"]
    page.open(start_web("--index", build_index(tmp_path / "x.rif", dict.fromkeys(names, PROBE))), q=PROBE)
    text = page.downloaded_text("Samples", "x-samples.tsv")
    expected = {'"quoted', "'+1+1", "'=cmd|calc", "'@SUM(1)", "plain"}
    assert set(pandas.read_csv(io.StringIO(text), sep="\t")["name"]) == expected
    assert {row["name"] for row in csv.DictReader(io.StringIO(text), delimiter="\t")} == expected
    assert {row[0] for row in page.download("Hits", "x-hits.bed")} == set(names)


def test_proteins_that_nearly_match_are_found(page, tmp_path, start_web):
    rng = random.Random(3)
    protein = "".join(rng.choices("ACDEFGHIKLMNPQRSTVY", k=300))
    near = "".join("W" if at % 100 in (25, 50) else letter for at, letter in enumerate(protein))
    web = start_web("--index", build_index(tmp_path / "x.rif", {"near": near, "far": protein[::-1]}))
    assert page.open(web, q=protein).within("Samples", ".legend") == ["1 has it", "1 lacks it"]


def test_a_long_list_of_vertices_says_that_it_is_cut(page, tmp_path, start_web):
    text = "".join(random.Random(4).choices("ACGT", k=4000))
    page.open(start_web("--index", build_index(tmp_path / "x.rif", {"a": text}, "--de-bruijn", 9)), q="A")
    assert page.within("Vertices", ".caption") == ["500 of the vertices; the download has all."]
    for _ in range(5):
        page.click("Show more", "Vertices")
    assert page.script("return document.activeElement.closest('section').ariaLabel") == "Vertices"


def test_a_broken_stream_is_no_result(page, huge, start_daemon, start_web):
    daemon = start_daemon(huge)
    page.open(start_web("--server", daemon.address)).script(
        "import('./page/api.js').then(({ Client }) => new Client({ name: 'huge' }, null)"
        ".stream('locate', { pattern: 'A' }, () => { window.outcome = 'rows'; }))"
        ".then(() => { window.outcome = 'complete'; }, (error) => { window.outcome = error.code; })"
    )
    wait_until(lambda: page.script("return window.outcome") == "rows", "the first rows")
    daemon.kill()
    wait_until(lambda: page.script("return window.outcome") == "UNAVAILABLE", "the failure", 60)


def test_slow_panels_wait_and_fail_by_themselves(page, huge, start_daemon, start_web):
    page.open(start_web("--server", start_daemon(huge, "--max-hits", 150_000).address), q="A", both_strands=0)
    assert page.summary.startswith("100,000,000 hits") and page.within("Positions", "button") == [
        "Show it anyway"
    ]
    page.click("Show it anyway", "Positions")
    assert (
        "the limit is 150000" in page.settled().within("Positions", ".error")[0]
        and page.texts(".track") == []
    )


def test_markup_stays_text(page, web):
    for values in ({"index": MARKUP, "q": PROBE}, {"index": "trees", "q": MARKUP}, {"index": MARKUP + "?"}):
        page.open(web, **values)
        assert MARKUP in page.find("main").text and len(page.texts("img")) == 1
    page.open(web, index=MARKUP, q=PROBE)
    assert page.download("Hits", "_img_src_x_onerror_document_title_1_-hits.bed")[0][0] == MARKUP
    assert (
        page.script("try { document.body.innerHTML = '<b>'; } catch (error) { return error.name; }")
        == "TypeError"
    )
    assert "Trusted" in "".join(page.complaints())
    policy = web.fetch("/").getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy and not re.search(r"unsafe|\*|:", policy)


def test_100_000_documents_make_few_elements(page, web):
    page.open(web, index="many", q=PROBE)
    assert page.within("Samples", ".legend") == ["90,000 have it", "10,000 lack it"]
    page.find("[type=search]").send_keys("s9999")
    assert page.table("Samples")[:2] == [("s9999", "1"), ("s99991", "1")]
    page.click("Show more", "Positions")
    assert (
        len(page.texts(".track")) == 105
        and page.script("return document.querySelectorAll('*').length") < 1500
    )


@pytest.mark.parametrize(
    "index, query",
    [
        ("genomes", PROBE),
        ("genomes", f"{FORWARD} {REVERSE}"),
        ("genomes", ""),
        ("trees", "size"),
        (MARKUP, GENE),
    ],
    ids=range(5),
)
def test_it_fits_a_phone(page, web, index, query):
    page.open(web, width=360, index=index, q=query)
    assert page.script("return [innerWidth, document.documentElement.scrollWidth]") == [360, 360]

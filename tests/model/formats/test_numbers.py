import pytest

from bitwitness import InputError
from bitwitness.model.formats.numbers import read_numbers


@pytest.mark.parametrize(
    "text",
    [
        "3\n-1200\n0\n",
        " 3 \n\n -1200\n+0",
        "3 -1200  0",
        "3, -1200, 0,",
        "3;-1200;0\n",
        "3\t-1200\t0",
        '"3","-1200","0"',
        '"value"\n"3"\n"-1200"\n"0"\n',
        "sep=;\nRun 7;;\n;;\nvalue;;\n3;;\n-1200;;\n;;\n0;;\n",
        "My numbers\n----------\n3 -1200 0",
        'name,score\n"Lee, A",3\nbob,-1200\ncy,0\n',
        "# made on day 5\n003\n% so far\n−1200\n0.0\n",
        "3.000000000000000000e+00\n-1.200000000000000000e+03\n0.000000000000000000e+00\n",
        "[3, -1200,\n0]",
        '[3.0, "-1200", 0]',
        "```json\n[3, -1200, 0]\n```\n",
    ],
)
def test_every_layout_gives_the_same_list(text):
    assert read_numbers(text).values == [3, -1200, 0]


@pytest.mark.parametrize("layout", ["{}\n1\n", "{},1", "[{}, 1]", "a,{}\nb,1"])
def test_numbers_keep_all_their_digits(layout):
    assert read_numbers(layout.format("1" + "0" * 4999 + "1")).values == [10**5000 + 1, 1]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("title\n5\n\n6\n", [2, 4]),
        ("5\n# and\n6", [1, 3]),
        ("title\n\n5 6", [3, 3]),
        ("# list\n[\n5,\n\n6]", [3, 5]),
    ],
)
def test_each_number_knows_its_line(text, lines):
    assert list(map(read_numbers(text).line_of, (0, 1))) == lines


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,000", "line 1: '1,000' may be one number"),
        ("5,1,000,7", "line 1: '1,000' may be one number"),
        ("1 000", "line 1: '1 000' may be one number"),
        ("7\n1,234\n", "line 2: '1,234' may be one number"),
        ("7\n1.000\n", "line 2: '1.000' may be one number"),
        ("7\n2.5\n", "line 2: '2.5' is not written as a whole number"),
        ("1;2,5", "line 1: '2,5' is not written as a whole number"),
        ("[1,\n2.5]", "line 2: '2.5' is not written as a whole number"),
        ("[1, true]", "line 1: 'true' is not a number"),
        ("[1,\n[2]]", "line 2: the JSON list holds a list"),
        ("1\n1.2E+11", "line 2: '1.2E\\+11' has an exponent"),
        ("1\n1_0", "line 2: '1_0' is not a number"),
        ("1 2\n3 4", "line 1: '1 2' has digits in 2 columns"),
        ("1\n3 4", "line 2: '3 4' has digits in 2 columns"),
        ("id,score\n1,2", "line 2: '1,2' has digits in 2 columns"),
        ("1,\n,2", "line 2: ',2' has other columns"),
        ("1,,2", "line 1: a cell is empty"),
        ("name,score\nann,\nbob,2", "line 2: a cell is empty"),
        ("NA\n1\n2", "line 1: 'NA' stands for a missing number"),
        ("1\n#N/A\n2", "line 2: '#N/A' stands for a missing number"),
        ("12a\n1\n2", "line 1: '12a' is not a number"),
        ("value\nabout 3\n4\n5", "line 2: 'about 3' may be a header"),
        ("ann,1\nbob,2\nTotal,3", "line 3: 'Total,3' looks like a total"),
        ("1\n2\nSum 3", "line 3: 'Sum 3' has other columns"),
        ("value\n", "only text such as 'value'"),
        pytest.param("1\n" + "9" * 400_001, "line 2: a number has more than 400,000 digits", id="long"),
    ],
)
def test_what_is_in_doubt_is_refused_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read_numbers(text)

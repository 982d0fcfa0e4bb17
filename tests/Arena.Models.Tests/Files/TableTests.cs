using static Arena.Models.Tests.Files.ModelText;

namespace Arena.Models.Tests.Files;

internal sealed class TableTests
{
    private const string Header = "state;action;next_state;probability;cost\n";

    [Test]
    public void A_point_that_may_mark_thousands_is_refused_beside_decimal_commas() => AssertRefused(
        "m.csv", Header + "a;bus;goal;0,8;1.200\na;bus;a;0,2;12,5", "line 2: the number \"1.200\" is ambiguous");

    [Test]
    public void A_point_marks_decimals_where_no_comma_does() =>
        Assert.That(Value("m.csv", Header + "a;bus;goal;1;1.200"), Is.EqualTo(1.2).Within(1e-9));

    [Test]
    public void Scattered_rows_keep_the_order_in_which_each_state_first_names_its_actions()
    {
        var model = Read("m.csv", Header + "a;x;b;1;1\nb;y;goal;0.5;2\nb;x;goal;1;9\na;y;goal;1;7\nb;y;b;0.5;2");
        Assert.That(new[] { model.Labels.Action(0, 0), model.Labels.Action(1, 0) }, Is.EqualTo(new[] { "x", "y" }));
        Assert.That(Solver.Solve(model).StartValue, Is.EqualTo(5).Within(1e-9));
    }

    [Test]
    public void A_long_table_counts_a_line_end_once_even_where_a_buffer_splits_it()
    {
        var rows = string.Concat(Enumerable.Repeat("a;x;a;0;1\r\n", 100_000));
        AssertRefused("m.csv", Header + rows + "a;x;goal;1;-1", "line 100002: cost");
    }

    [TestCase("\r\n")]
    [TestCase("\r")]
    public void A_fault_names_its_line_below_a_cell_of_two_lines(string lineEnd) => AssertRefused(
        "m.csv", (Header + "a;\"go\non\";goal;1;1\n\na;x;goal;1;-1").ReplaceLineEndings(lineEnd), "line 5: cost");

    [Test]
    public void A_quoted_comma_in_a_heading_shifts_no_column() =>
        Assert.That(Value("m.csv", File.ReadAllText(Repository.Case("heading.csv"))), Is.EqualTo(10).Within(1e-9));

    [Test]
    public void A_heading_is_read_as_a_cell_is(
        [Values(",", ";", "\t", "|")] string separator,
        [Values(
            "\"a,b;c\td|e\"", "\"time\r\n(min, mean)\"", "\"the \"\"true\"\", cost\"", "5\" pipe", " \"a,cost,b\" ")]
        string cell)
    {
        string Row(string cells) => cells.Replace(",", separator).Replace("*", cell) + "\n";
        var text = "\uFEFF" + Row("*,state,action,next_state,probability,*,\"cost\",km")
            + Row("*,a,bus,goal,1,*,10,7") + Row("*,a,walk,goal,1,*,25,3");
        Assert.That(Value("m.csv", text), Is.EqualTo(10).Within(1e-9));
    }

    [TestCase("A 5\" \"title\n\"\n\nstate;action;next_state;probability;cost\na;x;goal;1;4")]
    [TestCase(Header + "a;x;goal;1;4;;\na;y;goal;1;5")]
    [TestCase("state;action;next_state;probability;cost;;\na;x;goal;1;4\na;y;goal;1;5")]
    [TestCase("state;action;next_state;probability;cost;note\na;x;goal;1;4;;\na;y;goal;1;5;\"far\" off;")]
    [TestCase("state;action;next_state;probability;cost;note\na;x;goal;1;4\na;y;goal;1;5;far")]
    public void Titles_and_separators_at_the_ends_of_lines_change_nothing(string text) =>
        Assert.That(Value("m.csv", text), Is.EqualTo(4).Within(1e-9));

    [TestCase("cost,km\na,x,goal,1,2,5,7", "line 2: the row has 7 cells, but the header has 6")]
    [TestCase("cost,note\na,x,goal,1,2,5,\na,y,goal,1,3,", "line 2: the row has 7 cells, but the header has 6")]
    [TestCase("cost,note\na,y,goal,1,3,\na,x,goal,1,2,5,", "line 3: the row has 7 cells, but the header has 6")]
    [TestCase("cost,\"Cost\"\na,x,goal,1,2,3", "line 1: there are two columns named cost")]
    [TestCase("cost,\"two\nlines\"\na,x,goal,1,-1,", "line 3: cost is \"-1\"")]
    [TestCase("\"cost\na,x,goal,1,9", "Look for a quotation mark that is not closed")]
    [TestCase("cost,note\na,x,goal,1,9,\"far\na,y,goal,1,3,", "line 2: a quotation mark is not closed")]
    [TestCase("cost,note\na,x,goal,1,9,\"far\na,y,goal,1,3,\"near\"", "line 2: a quotation mark is not closed")]
    public void A_row_that_does_not_fit_its_header_is_refused(string rest, string message) =>
        AssertRefused("m.csv", "state,action,next_state,probability," + rest, message);
}

using static Arena.Models.Tests.Files.ModelText;

namespace Arena.Models.Tests.Files;

internal sealed class MapFileTests
{
    [TestCase("type octile\nheight 2\nwidth 3\nmap\n.t.\ngs.\n")]
    [TestCase("type octile-corner\nheight 3\nwidth 4\nmap\n2222\n2332\n2222\nGtGO\ngGgO\nOOOO\n")]
    public void A_grid_may_have_lower_case_cells_and_corners(string text) =>
        Assert.That(ModelText.Value("m.map", text, ModelText.Trip("0,0", "2,0")), Is.EqualTo(4).Within(1e-9));

    [TestCase("... .G. ..S", "2,2", 0, 2)]
    [TestCase(".T ..", "1,1", 2, 0)]
    [TestCase(".W. ...", "2,0", 4, 0)]
    [TestCase("WW. WW@", "1,1", 0, 1)]
    public void A_grid_is_crossed_by_octile_moves_that_cut_no_corner(string rows, string goal, int straight, int slant)
    {
        var length = straight + (slant * Math.Sqrt(2));
        Assert.That(Value("m.map", Grid(rows), Trip("0,0", goal)), Is.EqualTo(length).Within(1e-9));
    }

    [Test]
    public void By_default_a_trip_spans_the_largest_region_and_the_others_are_left_out()
    {
        var warnings = new Warnings();
        var model = Read("m.map", Grid(".@...O."), warnings: warnings);
        Assert.That(model.Labels.Map!.Rows, Is.EqualTo(new[] { ".#S.G#." }));
        Assert.That(model.Labels.Map.Cell(1), Is.EqualTo(3));
        Assert.That(warnings, Has.One.Contains("goal is 4,0").And.One.Contains("start is 2,0"));
        Assert.That(warnings, Has.One.Contains("2 of the open cells"));
    }

    [TestCase(".@.", "2,0", "the start \"0,0\" has no route")]
    [TestCase("..@", "2,0", "the goal \"2,0\" is a blocked cell")]
    [TestCase("...", "0,2", "from 0,0 at the top left to 2,0")]
    [TestCase(".?.", "2,0", "line 5: column 2 is \"?\"")]
    [TestCase("... ..", "2,0", "line 6: the row has 2 cells")]
    public void A_wrong_grid_or_goal_is_refused_with_its_cause(string rows, string goal, string message) =>
        AssertRefused("m.map", Grid(rows), message, Trip("0,0", goal));

    // The values are those of value iteration on mdp-lib's own RacetrackProblem.
    [TestCase("2\n1\nSG", 1 / 0.9)]
    [TestCase("3\n1\nSXG", 11.111111111)]
    [TestCase("3\n1\nS.G", 11.111111111)]
    [TestCase("3\n1\nSPG", 11.111111111)]
    [TestCase("5\n3\nS oo \nXPPo \nG  o \n", 9.537175751)]
    public void A_track_has_the_value_that_it_has_in_mdp_lib(string text, double value) =>
        Assert.That(Value("m.track", text), Is.EqualTo(value).Within(1e-8));

    [TestCase("2\n2\nSG", "line 2: the header promises 2 rows, but 1 follow")]
    [TestCase("2\n1\nS G", "line 3: the row has 3 cells")]
    [TestCase("2\n1\nS ", "no goal")]
    [TestCase("", "starts with its width")]
    public void A_wrong_track_is_refused_with_its_cause(string text, string message) =>
        AssertRefused("m.track", text, message);

    [Test]
    public void A_track_of_ZMDP_keeps_its_rules_under_the_other_extension() =>
        Assert.That(Value("m.track", "errorProbability 0.2\n---\n@sf@\n"), Is.EqualTo(1.25).Within(1e-9));

    private static string Grid(string rows)
    {
        var lines = rows.Split(' ');
        return $"type octile\nheight {lines.Length}\nwidth {lines[0].Length}\nmap\n{string.Join('\n', lines)}\n";
    }
}

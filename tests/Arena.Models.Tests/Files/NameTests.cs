using Arena.Models.Text;
using static Arena.Models.Tests.Files.ModelText;

namespace Arena.Models.Tests.Files;

internal sealed class NameTests
{
    private const string Header = "state,action,next_state,probability,cost\n";

    [TestCase("m.edges", "home mall 1\nMall park 1\nmall goal 9\npark goal 1")]
    [TestCase("m.csv", Header + "home,go,mall,1,1\nMall,go,goal,1,2\nmall,go,goal,1,9")]
    public void Names_that_differ_only_in_case_stay_apart_with_a_warning(string name, string text)
    {
        var warnings = new Warnings();
        Assert.That(Value(name, text, Trip("home", "goal"), warnings), Is.EqualTo(10).Within(1e-9));
        Assert.That(warnings, Has.One.Contains("\"Mall\" and \"mall\" differ only in case"));
    }

    [TestCase("m.edges", "\u00E5 \u00F6 1\no\u0308 \u00E9 2")]
    [TestCase("m.csv", Header + "\u00E5,go,\u00F6,1,1\no\u0308,go,\u00E9,1,2")]
    public void Unicode_forms_of_a_name_are_one_name_in_starts_and_goals_too(string name, string text) =>
        Assert.That(Value(name, text, Trip("a\u030A", "e\u0301")), Is.EqualTo(3).Within(1e-9));

    [TestCase("Malmo\u0308", "Malm\u00F6")]
    [TestCase("\u212B", "\u00C5")]
    [TestCase("e\u0302\u0323", "\u1EC7")]
    [TestCase("\u00EA\u0323", "\u1EC7")]
    [TestCase("a\u0305\u0301", "a\u0305\u0301")]
    [TestCase("\u0958", "\u0915\u093C")]
    [TestCase("\u304B\u3099", "\u304C")]
    [TestCase("\u1112\u1161\u11AB", "\uD55C")]
    public void A_name_takes_its_composed_form(string written, string composed) =>
        Assert.That(Names.Canonical(written), Is.EqualTo(composed));
}

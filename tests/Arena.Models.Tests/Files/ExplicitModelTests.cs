using static Arena.Models.Tests.Files.ModelText;

namespace Arena.Models.Tests.Files;

internal sealed class ExplicitModelTests
{
    private const string Sizes = "@nr_states\n3\n@model\n";

    [TestCase("m.tra", "3 2 2\n0 0 1 1\n0 1 2 1")]
    [TestCase("m.drn", "@type: MDP\n" + Sizes + "state 0\naction 0\n1 : 1\naction 1\n2 : 1\nstate 1\nstate 2")]
    public void A_state_with_no_action_stays_put(string name, string text)
    {
        var warnings = new Warnings();
        Assert.That(Value(name, text, Trip("0", "2"), warnings), Is.EqualTo(1).Within(1e-9));
        Assert.That(warnings, Has.One.Contains("the state 1 has no action"));
        Assert.That(Value(name, text, Trip("1", "2")), Is.EqualTo(double.PositiveInfinity));
    }

    [Test]
    public void A_state_with_no_action_is_no_free_way_out()
    {
        var text = "@type: MDP\n" + Sizes + "state 0\naction 0 [0]\n1 : 1\naction 1 [4]\n2 : 1\nstate 1\nstate 2";
        Assert.That(Value("m.drn", text, Trip("0", "2")), Is.EqualTo(4).Within(1e-9));
    }

    [TestCase("m.drn", "@type: MDP\n@value_type: double-interval\n" + Sizes, 2)]
    [TestCase("m.drn", "@type: MDP\n" + Sizes + "state 0 [[1, 1]] init\n\taction 0\n\t\t1 : [0.4, 0.9]", 7)]
    [TestCase("m.tra", "2 1 1\n0 0 1 [0.4,0.9]", 2)]
    public void An_interval_model_is_refused_for_what_it_is(string name, string text, int line) =>
        AssertRefused(name, text, $"line {line}: this is an interval model");
}

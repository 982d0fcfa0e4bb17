namespace Arena.Models.Tests.Files;

/// <summary>Files whose writer computed 1 - p - q, as the chance of a trap.</summary>
public sealed class LeftoverTests
{
    [TestCase(1 - 0.7 - 0.3, 2)]
    [TestCase(1 - 0.9 - 0.1, 2)]
    [TestCase(1e-17, double.PositiveInfinity)]
    public void What_rounding_leaves_is_no_outcome_and_a_chance_that_was_meant_is(double chance, double value)
    {
        var warnings = new Warnings();
        var table = FormattableString.Invariant($"""
            state,action,next_state,probability,cost
            s,a,goal,0.5,1
            s,a,s,0.5,1
            s,a,trap,{chance},1
            trap,a,trap,1,1
            """);
        var drn = FormattableString.Invariant($"""
            @type: MDP
            @nr_states
            3
            @model
            state 0 init
            action a
            0 : 0.5
            1 : 0.5
            2 : {chance}
            state 1 goal
            action a
            1 : 1
            state 2
            action a
            2 : 1
            """);
        Assert.That(ModelText.Value("m.csv", table, warnings: warnings), Is.EqualTo(value).Within(1e-9));
        Assert.That(ModelText.Value("m.drn", drn, warnings: warnings), Is.EqualTo(value).Within(1e-9));
        Assert.That(warnings.Count(text => text.Contains("from rounding")), Is.EqualTo(value == 2 ? 2 : 0));
    }
}

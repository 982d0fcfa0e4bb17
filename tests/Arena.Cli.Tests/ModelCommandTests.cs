namespace Arena.Cli.Tests;

public sealed class ModelCommandTests
{
    [Test]
    public void An_environment_is_solved_and_converted_by_its_name()
    {
        using var scratch = new Scratch();
        string[] family = ["lower-bound", "--with", "states=3", "--with", "bStar=7"];
        scratch.Arena(["convert", .. family, "hard.csv", "--to", "ssp"]).Expect(0);
        foreach (var model in new[] { family, ["hard.csv"] })
        {
            var solved = scratch.Arena(["solve", .. model, "--json"]).Expect(0).Json;
            Assert.That(solved.Number("startValue"), Is.EqualTo(7).Within(1e-9));
            Assert.That(solved.GetProperty("states").GetArrayLength(), Is.EqualTo(3));
        }

        var refusal = scratch.Arena("solve", "gridworld", "--with", "row=5").Expect(2).Error;
        Assert.That(refusal, Does.Contain("no option \"row\"").And.Contain("rows"));
    }

    [Test]
    public void A_converted_model_solves_to_the_same_value_with_the_solver_plugin()
    {
        using var scratch = new Scratch();
        scratch.Arena("convert", Repository.Case("commute.csv"), "flow.json", "--to", "positive").Expect(0);
        var answer = scratch.Arena("solve", "flow.json", "--method", "lp", "--json").Expect(0).Json;
        Assert.That(answer.Number("startValue"), Is.EqualTo(218.0 / 9).Within(1e-9));
    }

    [TestCase("unavoidable-trap.csv")]
    [TestCase("unstabilizable.json")]
    public void An_infinite_value_is_an_answer_with_a_reason(string model)
    {
        using var scratch = new Scratch();
        var solve = scratch.Arena("solve", Repository.Case(model), "--json").Expect(0);
        Assert.That(solve.Json.GetProperty("startValue").GetString(), Is.EqualTo("Infinity"));
        Assert.That(solve.Error, Does.Contain("infinite: no"));
    }

    [TestCase("solver: iteration")]
    [TestCase("solver: policy-iteration")]
    [TestCase("solver: lp")]
    [TestCase("excitation: 0.3")]
    public void With_no_noise_the_adaptive_agent_stops_paying_regret(string option)
    {
        using var scratch = new Scratch();
        var yaml =
            $"{{runs: 2, environments: [{{use: positive, with: {{disturbance: none}}}}], agents: [{{use: adaptive, "
                + $"with: {{epsilon: 1, decay: 0.7, {option}}}}}]}}";
        double Regret(string episodes) =>
            scratch.Play(yaml, "--episodes", episodes).Expect(0).Pairing("adaptive").Number("regret", "mean");
        Assert.That(Regret("80"), Is.Positive.And.EqualTo(Regret("50")));
    }

    [Test]
    public void Each_disturbance_keeps_the_optimal_agent_at_no_regret_across_a_switch(
        [Values("gaussian", "unmodelled", "adversary")] string disturbance
    )
    {
        using var scratch = new Scratch();
        var yaml =
            $"{{runs: 1, episodes: 20, agents: [optimal], environments: [{{use: positive, with: {{disturbance: "
                + $"{disturbance}, switchInputScale: 0.1, switchEvery: 5}}}}]}}";
        var optimal = scratch.Play(yaml).Expect(0).Pairing("optimal");
        Assert.That((optimal.Number("regret", "mean"), optimal.Number("truncated")), Is.EqualTo((0.0, 0.0)));
    }

    [Test]
    public void A_cost_of_giving_up_makes_a_dead_end_finite()
    {
        using var scratch = new Scratch();
        var model = scratch.Write(
            "m.csv", "state,action,next_state,probability,cost\na,go,goal,0.5,1\na,go,b,0.5,1\nb,stay,b,1,1");
        var solved = scratch.Arena("solve", model, "--give-up", "10", "--json").Expect(0);
        Assert.That(solved.Json.Number("startValue"), Is.EqualTo(6));
        Assert.That(scratch.Arena("solve", model, "--give-up", "-1").Expect(2).Error, Does.Contain("at least 0"));
        Assert.That(scratch.Arena("solve", model, "--constant", "K=2").Expect(2).Error, Does.Contain("only a .jani"));
    }

    [Test]
    public void The_printed_bound_covers_the_digits_that_are_not_printed()
    {
        using var scratch = new Scratch();

        // The value is 2^61 - 2, from which the ten digits differ by a share of 9.3e-11.
        Assert.That(
            scratch.Arena("solve", Repository.Case("lock-60.csv")).Expect(0).Output,
            Does.StartWith("Start value 2.305843009E+18 (relative error at most 1.1e-10)"));
    }

    [Test]
    public void A_network_with_links_of_zero_time_converts_at_the_value_of_its_SSP()
    {
        using var scratch = new Scratch();
        scratch.Write("net.edges", "a b 0\nb a 0\nb c 2\nc d 0\nd c 0\nd a 1\na e 9\nd e 3\n");
        var convert = scratch.Arena("convert", "net.edges", "flow.json", "--to", "positive").Expect(0);
        Assert.That(convert.Error, Does.Contain("free loops (2 in all, the first at the state \"a\")"));
        Assert.That(scratch.Arena("solve", "flow.json", "--json").Json.Number("startValue"), Is.EqualTo(2 + 3));
    }
}

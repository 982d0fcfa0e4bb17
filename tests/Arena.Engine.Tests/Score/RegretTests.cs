namespace Arena.Engine.Tests;

public sealed class RegretTests
{
    [TestCase("ssp", "paper-ssp.csv")]
    [TestCase("ssp", "free-loop.csv")]
    [TestCase("ssp", "commute.csv")]
    [TestCase("positive", "coupled-limits.json")]
    [TestCase("positive", "unstable-open-loop.json")]
    public void The_optimal_agent_has_no_regret_and_its_episodes_end(string environment, string model)
    {
        using var scratch = new Scratch();
        var optimal = scratch
            .Play(
                $"{{runs: 2, episodes: 50, agents: [optimal], environments: [{{use: {environment}, with: {{model: "
                    + $"'{Repository.Case(model)}'}}}}]}}"
            )
            .Expect(0)
            .Pairing("optimal");
        Assert.That(optimal.Number("regret", "mean"), Is.Zero);
        Assert.That(optimal.Number("truncated"), Is.Zero);
    }

    [TestCase(
        "a,stay,a,1,2\na,go,goal,1,5",
        3,
        86.25,
        60,
        10,
        0,
        TestName = "A truncated episode still owes the value of its last state"
    )]
    [TestCase("a,stay,a,1,0\na,go,goal,1,5", 3, 6.25, 0, 10, 10, TestName = "A free wait risks the forfeit")]
    [TestCase(
        "a,slow,b,1,2\na,go,goal,1,1\nb,go,goal,1,2",
        2,
        30,
        30,
        0,
        0,
        TestName = "A goal on the last allowed step is a goal"
    )]
    public void Scores(string rows, int stepLimit, double regret, double realized, int truncated, int stalled)
    {
        using var scratch = new Scratch();
        scratch.Write("m.csv", "state,action,next_state,probability,cost\n" + rows);
        var first = scratch
            .Play(
                $"{{runs: 1, episodes: 10, agents: [faulty], environments: [{{use: ssp, with: {{model: m.csv, "
                    + $"stepLimit: {stepLimit}}}}}]}}"
            )
            .Expect(0)
            .Pairing("faulty");
        Assert.That(
            (
                first.Number("regret", "mean"),
                first.Number("realized", "mean"),
                first.Number("truncated"),
                first.Number("stalled")
            ),
            Is.EqualTo((regret, realized, (double)truncated, (double)stalled))
        );
    }

    [Test]
    public void A_trap_is_refused_by_name_until_there_is_a_way_out()
    {
        using var scratch = new Scratch();
        string Yaml(string more) =>
            $"{{runs: 1, agents: [optimal], environments: [{{use: ssp, with: {{model: "
                + $"'{Repository.Case("avoidable-trap.csv")}'{more}}}}}]}}";
        Assert.That(scratch.Play(Yaml("")).Expect(2).Error, Does.Contain("\"pit\"").And.Contain("giveUp"));
        scratch.Play(Yaml(", giveUp: 50")).Expect(0);
    }
}

namespace Arena.Cli.Tests;

/// <summary>In each model, action 0 waits, action 1 is the best way to the goal, and action 2 a dear one.</summary>
public sealed class StallTests
{
    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void An_agent_that_waits_ranks_below_one_that_arrives_however_dearly(
        [Values("0", "0.0001", "0.05", "1")] string wait, [Values("0", "0, 1", "0, 1, 1, 1, 1")] string schedule)
    {
        var played = Play(wait, stepLimit: 100, schedule);
        Assert.That(RankOf(played, "scheduled"), Is.EqualTo(2));
        Assert.That(played.Pairing("scheduled").Number("stranded"), Is.Positive);
        Assert.That(played.Pairing("scheduled").Number("stalled"), wait == "1" ? Is.Zero : Is.Positive);
        Assert.That(scratch.Arena("report", "results/t").Output, Does.Match("scheduled .* stalled"));
        Assert.That(played.Error, Does.Not.Contain("warning"));
    }

    [Test]
    public void A_learner_that_is_only_slow_at_first_is_no_staller([Values("0", "0.0001")] string wait)
    {
        var played = Play(wait, stepLimit: 100, string.Join(", ", Enumerable.Range(0, 40).Select(k => k < 25 ? 0 : 1)));
        var slow = played.Pairing("scheduled");
        Assert.That(
            (slow.Number("truncated"), slow.Number("stalled"), slow.Number("stranded")), Is.EqualTo((75, 0, 0)));
        Assert.That(RankOf(played, "scheduled"), Is.EqualTo(1));
    }

    [Test]
    public void A_limit_that_cuts_off_the_optimal_policy_draws_a_warning_first_and_marks_nobody_for_it()
    {
        var played = Play("0.0001", stepLimit: 2, "1");
        Assert.That(played.Error, Does.Match(@"^warning: .*line 3: .*cut off in 2\d% of its episodes"));
        Assert.That(played.Pairing("scheduled").Number("truncated"), Is.Positive);
        Assert.That(played.Pairing("scheduled").Number("stranded"), Is.Zero);
    }

    [Test]
    public void A_learner_that_settles_in_a_cheap_loop_is_marked_too()
    {
        var played = scratch.Play($$"""
            runs: 10
            episodes: 50
            environments: [{use: ssp, with: {model: '{{Repository.Case("cheap-wait.csv")}}', stepLimit: 100} }]
            agents: [scheduled, q-learning, random]
            """).Expect(0);

        // Some runs of Q-learning end in the loop, but it arrives far more often than the agent that always waits.
        Assert.That(played.Pairing("q-learning").Number("stalled"), Is.InRange(1, 250));
        Assert.That(
            (RankOf(played, "random"), RankOf(played, "q-learning"), RankOf(played, "scheduled")),
            Is.EqualTo((1, 2, 3)));
    }

    [Test]
    public void A_flow_that_is_kept_in_a_cheap_state_is_marked()
    {
        var played = scratch.Play($$"""
            runs: 3
            episodes: 20
            environments: [{use: positive, with: {model: '{{Repository.Case("cheap-wait.csv")}}', disturbance: none} }]
            agents: [{use: constant, with: {value: 0} }, random]
            """).Expect(0);
        double Regret(string agent) => played.Pairing(agent).Number("regret", "mean");
        Assert.That(Regret("constant"), Is.LessThan(Regret("random")));
        Assert.That((RankOf(played, "constant"), played.Pairing("constant").Number("stalled")), Is.EqualTo((2, 60)));
    }

    [Test]
    public void With_no_model_an_agent_that_never_arrives_ranks_below_one_that_does()
    {
        scratch.Compile("plugins/Dark.dll", """
            using Arena;
            [Environment("dark", "")]
            public class Dark : ITabularEnvironment
            {
                public TabularProblem Problem => new([2]) { StepLimit = 50 };
                public int Reset(int episode) => 0;
                public Step<int> Step(int action) =>
                    action == 0 ? Arena.Step.Transition(0, 0.001) : Arena.Step.Termination(1, 1);
            }
            """, Compiler.Contracts);
        var played =
            scratch.Play("{runs: 3, episodes: 20, environments: [dark], agents: [scheduled, random]}").Expect(0);
        Assert.That((RankOf(played, "random"), RankOf(played, "scheduled")), Is.EqualTo((1, 2)));
    }

    private static int RankOf(Command played, string agent) => played.Json.GetProperty("ranks").EnumerateArray()
        .Single(row => row.GetProperty("agent").GetString() == agent).GetProperty("rank").GetInt32();

    private Command Play(string wait, int stepLimit, string schedule)
    {
        scratch.Write("m.csv", $"""
            state,action,next_state,probability,cost
            s,wait,s,1,{wait}
            s,fast,goal,0.5,1
            s,fast,s,0.5,1
            s,dear,goal,1,500
            """);
        return scratch.Play($$"""
            runs: 3
            episodes: 40
            environments: [{use: ssp, with: {model: m.csv, stepLimit: {{stepLimit}} } }]
            agents:
              - {use: scheduled, with: {actions: [{{schedule}}]} }
              - {use: scheduled, name: dear, with: {actions: [2]} }
            """).Expect(0);
    }
}

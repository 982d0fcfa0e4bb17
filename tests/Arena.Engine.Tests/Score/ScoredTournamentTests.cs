using Arena.Reporting;
using Arena.Reporting.Tables;
using Arena.Tournaments;

namespace Arena.Engine.Tests;

public sealed class ScoredTournamentTests
{
    /// <summary>Actions 0 and 1 wait, action 2 is the best way to the goal, and action 3 an expensive one.</summary>
    private const string Loops = """
        state,action,next_state,probability,cost
        s,wait,s,1,1
        s,wait2,s,1,2
        s,fast,goal,0.5,1
        s,fast,s,0.5,1
        s,dear,goal,1,150
        """;

    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void Waiting_through_most_episodes_gains_nothing()
    {
        const string Fork = "state,action,next_state,probability,cost\ns,wait,s,1,0\ns,good,goal,1,1\ns,poor,goal,1,2";
        var idles = string.Join(", ", Enumerable.Range(0, 100).Select(episode => episode < 74 ? 0 : 1 + (episode % 2)));
        var summary = Play(Fork, "stepLimit: 20", episodes: 100, ("plays", "1, 2"), ("idles", idles));
        Assert.That(summary.Pairings.Select(pairing => pairing.Regret.Mean), Is.All.EqualTo(50).Within(1e-6));
        Assert.That(summary.Pairings.Select(pairing => pairing.Unfinished), Is.EqualTo([0.0, 37]).Within(1e-6));
        Assert.That(summary.Pairings.Select(pairing => pairing.Arrived), Is.EqualTo([1, 0.26]));
        Assert.That(Verdicts.Of(summary.Boards[0]), Does.Contain("pay the same").And.Not.Contain("typical"));
    }

    [Test]
    public void A_third_entrant_does_not_swap_the_other_two()
    {
        IEnumerable<string> Order(params (string, string)[] agents) =>
            Play(Loops, "stepLimit: 100", episodes: 20, agents).Boards[0].Ranked.Select(row => row.Label);
        Assert.That(Order(("at-1", "0"), ("at-2", "1")), Is.EqualTo(["at-1", "at-2"]));
        Assert.That(Order(("at-1", "0"), ("at-2", "1"), ("arrives", "3")), Is.EqualTo(["arrives", "at-1", "at-2"]));
    }

    [Test]
    public void The_leaderboard_shows_who_gave_up_and_what_giving_up_at_once_pays([Values("false", "true")] string vary)
    {
        var summary = scratch.PlayHere($$"""
            {runs: 2, episodes: 50, vary: {{vary}}, agents: [optimal, random],
             environments: [{use: ssp, with: {model: '{{scratch.Write("m.csv", Loops)}}', giveUp: 1.5} }]}
            """);
        Assert.That((summary.Pairings[0].GaveUp, summary.Pairings[0].Arrived), Is.EqualTo((1.0, 0.0)));

        // Of the ways out, giving up has the weight 1, fast 0.5 and dear 1.
        Assert.That(summary.Pairings[1].GaveUp, Is.EqualTo(0.4).Within(4 * Math.Sqrt(0.4 * 0.6 / 100)));
        var quitting = Play(Loops, "giveUp: 442", episodes: 50, ("quits", "4"), ("arrives", "2"));
        Assert.That(
            TableText.Markdown(BoardTables.Leaderboard(quitting.Boards[0], compact: true)),
            Does.Contain("| Arrived | Gave up |").And.Match(@"quits \| 22,000 .*\| 0% \| 100% \|")
                .And.Contain("(giving up at once) | 22,000"));
    }

    [Test]
    public void A_limit_that_cuts_off_the_optimal_policy_draws_a_warning_and_costs_it_nothing()
    {
        using var messages = new StringWriter();
        var best = scratch.PlayHere(Yaml(Loops, "stepLimit: 2", 40, ("best", "2")), new() { Messages = messages })
            .Pairings[0];
        Assert.That(messages.ToString(), Does.Match(@"^warning: .*line 3: .*cut off in 2\d% of its episodes"));
        Assert.That(best.Arrived, Is.EqualTo(0.75).Within(4 * Math.Sqrt(0.75 * 0.25 / 120)));
        Assert.That((best.Regret.Mean, best.Stranded), Is.EqualTo((0.0, 0L)));
    }

    [TestCase(10, 200, 30)]
    [TestCase(0.1, 2, 1)]
    public void An_episode_factor_multiplies_each_environments_episodes(double factor, int first, int second)
    {
        var summary = scratch.PlayHere(
            "{runs: 1, episodes: 20, environments: [ssp, {use: chain, episodes: 3}], agents: [optimal]}",
            new() { EpisodeFactor = factor, Messages = TextWriter.Null });
        Assert.That(summary.Pairings.Select(pairing => pairing.Environment.Episodes), Is.EqualTo([first, second]));
        Assert.That(summary.Manifest.Command, Does.Contain("--episode-factor"));
    }

    [Test]
    public void An_episode_factor_out_of_range_is_refused(
        [Values(0, -1, double.NaN, 1e9)] double factor) => Assert.That(
        () => scratch.PlayHere("{environments: [ssp], agents: [optimal]}", new() { EpisodeFactor = factor }),
        Throws.TypeOf<InputException>().With.Message.StartsWith("--episode-factor is"));

    [Test]
    public void Only_learners_that_are_not_Arenas_are_the_users_own()
    {
        var factory = AgentFactory.Of<TabularProblem>("made", (_, _) => throw new DeclinedException("not this"));
        var summary = scratch.PlayHere(
            "{runs: 1, episodes: 1, environments: [ssp], agents: [scheduled, q-learning, optimal]}",
            new() { Agents = ["sarsa"], Factories = [factory], Messages = TextWriter.Null });
        Assert.That(
            summary.Manifest.Agents.Where(agent => agent.IsOwn).Select(agent => agent.Name),
            Is.EqualTo(["scheduled", "made"]));
    }

    private Summary Play(string model, string options, int episodes, params (string Name, string Actions)[] agents) =>
        scratch.PlayHere(Yaml(model, options, episodes, agents));

    private string Yaml(string model, string options, int episodes, params (string Name, string Actions)[] agents)
    {
        var entries = agents.Select(agent =>
            $"{{use: scheduled, name: {agent.Name}, with: {{actions: [{agent.Actions}]}}}}");
        return $$"""
            runs: 3
            episodes: {{episodes}}
            environments: [{use: ssp, with: {model: '{{scratch.Write("m.csv", model)}}', {{options}} } }]
            agents: [{{string.Join(", ", entries)}}]
            """;
    }
}

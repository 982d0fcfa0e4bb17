using Arena.Tournaments;

namespace Arena.Engine.Tests;

/// <summary>The warnings that come from what the referee saw.</summary>
public sealed class AgentWarningTests
{
    private const string Grid =
        "runs: 10\nepisodes: 300\nenvironments: [{use: gridworld, with: {slip: 0, stepLimit: 100}";

    [TestCase(4, 0, 300, false, "")]
    [TestCase(3, 0, 300, false, "never chose action 3\\.")]
    [TestCase(4, 1, 300, false, "ends no better than random play")]
    [TestCase(4, 0, 100, false, "falls and rises again.* near episode 1[01]5")]
    [TestCase(4, 0, 300, true, "not independent")]
    public void A_habit_draws_its_warning_and_no_other(
        int actions, double epsilon, int lifetime, bool hasFixedSeed, string warning)
    {
        var warnings = Warnings(Grid + "}]", (problem, random) =>
            new Learner(problem, hasFixedSeed ? new RandomSource(42) : random, actions, epsilon, lifetime));
        Assert.That(warnings, Has.Count.EqualTo(warning.Length > 0 ? 1 : 0).And.All.Match(warning));
    }

    /// <summary>The bad action has a regret of 2, and is taken in episodes 0 to 9 and 50 to 59.</summary>
    [Test]
    public void The_warning_of_a_relapse_gives_the_regret_of_each_span()
    {
        using var scratch = new Scratch();
        scratch.Write("two.csv", "state,action,next_state,probability,cost\ns,good,goal,1,1\ns,bad,goal,1,3");
        var factory = AgentFactory.Of("it", (TabularProblem _, RandomSource _) => new Relapsing());
        var settings = new RunSettings { Factories = [factory] };
        const string Tournament = "{runs: 3, episodes: 100, environments: [{use: ssp, with: {model: two.csv}}]}";
        var played = scratch.Play(Tournament, settings).Expect(0);
        Assert.That(played.Regret("it"), Is.EqualTo(40));
        Assert.That(
            played.Pairing("it").GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString()),
            Has.One.Match(@"pays 20(\.0)? at first, then 0, and 20(\.0)? near episode 55\."));
    }

    [Test]
    public void A_short_trial_says_nothing_of_actions_that_were_not_chosen() => Assert.That(
        Warnings(
            "{runs: 2, episodes: 2, environments: [gridworld]}",
            (problem, random) => new Learner(problem, random, 3, 0, 2)),
        Is.Empty);

    [Test]
    public void Actions_are_counted_as_the_agent_sees_them()
    {
        var warnings =
            Warnings(Grid + ", vary: [order]}]", (problem, random) => new Learner(problem, random, 2, 0, 300));
        Assert.That(warnings, Has.One.Contains("never chose actions 2 and 3"));
    }

    [Test]
    public void A_model_that_changes_explains_regret_that_returns()
    {
        using var scratch = new Scratch();
        var summary = scratch.PlayHere("""
            runs: 5
            episodes: 400
            environments: [{use: positive, with: {x0: [1, 1, 1], switchInputScale: 0.1, switchEvery: 200}}]
            agents: [scout]
            """);
        Assert.That(summary.Pairings[0].Warnings, Is.Empty);
    }

    [Test]
    public void Random_play_is_measured_with_the_noise_that_it_meets()
    {
        using var scratch = new Scratch();
        var summary = scratch.PlayHere("""
            runs: 10
            episodes: 50
            environments: [{use: positive, with: {noise: 0.1, stop: 0.16, stepLimit: 5000}}]
            agents: [adaptive]
            """);
        Assert.That(summary.Pairings[0].Warnings, Is.Empty);
    }

    private static List<string> Warnings(string yaml, Func<TabularProblem, RandomSource, ITabularAgent> create)
    {
        using var scratch = new Scratch();
        var settings = new RunSettings { Factories = [AgentFactory.Of("it", create)] };
        var listed = scratch.Play(yaml, settings).Expect(0).Pairing("it").GetProperty("warnings");
        return [.. listed.EnumerateArray().Select(warning => warning.GetString()!)];
    }

    private sealed class Relapsing : ITabularAgent
    {
        private int episode;

        public void BeginEpisode(int episode) => this.episode = episode;

        public int Act(int state) => episode % 50 < 10 ? 1 : 0;

        public void Observe(int state, int action, Step<int> step)
        {
        }
    }

    /// <summary>Q-learning over the first few actions, which starts anew after so many episodes.</summary>
    private sealed class Learner(TabularProblem problem, RandomSource random, int actions, double epsilon, int lifetime)
        : ITabularAgent
    {
        private readonly double[][] q =
            [.. Enumerable.Range(0, problem.StateCount + 1).Select(_ => new double[actions])];

        public void BeginEpisode(int episode)
        {
            if (episode % lifetime == 0)
            {
                Array.ForEach(q, Array.Clear);
            }
        }

        public int Act(int state) => random.NextDouble() < Math.Max(epsilon, 0.02)
            ? random.Next(actions)
            : Array.IndexOf(q[state], q[state].Min());

        public void Observe(int state, int action, Step<int> step) =>
            q[state][action] += 0.5 * (step.Cost + q[step.Observation].Min() - q[state][action]);
    }
}

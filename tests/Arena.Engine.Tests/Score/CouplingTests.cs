using CsCheck;

namespace Arena.Engine.Tests;

public sealed class CouplingTests
{
    [Test]
    public void The_same_try_of_a_pair_has_the_same_outcome_whatever_came_before() =>
        LoopModels.WithExits.ForAll(50, model =>
    {
        Dictionary<(int State, int Action, int Try), int> Outcomes(ulong seed)
        {
            using var run = LoopModels.Start(model, 20, new() { Episodes = 30, Coupling = Coupling.Pairs });
            var random = new RandomSource(seed);
            var tries = new int[model.Problem.PairCount];
            var outcomes = new Dictionary<(int, int, int), int>();
            while (!run.IsOver)
            {
                var step = Step.Transition(run.Reset(), 0);
                while (!step.Terminated && !step.Truncated)
                {
                    var state = step.Observation;
                    var action = random.Next(model.Problem.ActionCount(state));
                    step = run.Step(action);
                    outcomes[(state, action, tries[model.Problem.Pair(state, action)]++)] = step.Observation;
                }
            }

            return outcomes;
        }

        var (one, other) = (Outcomes(1), Outcomes(2));
        var common = one.Keys.Intersect(other.Keys).ToList();
        Assert.That(common, Has.Count.GreaterThan(10));
        Assert.That(common.Select(key => one[key]), Is.EqualTo(common.Select(key => other[key])));
    });

    [Test]
    public void Each_agents_distribution_stays_what_it_was() => LoopModels.WithExits.ForAll(8, model =>
    {
        List<double> Costs(Coupling coupling) =>
        [
            .. Enumerable.Range(0, 400).Select(number =>
            {
                using var run = LoopModels.Start(model, 20, new() { Episodes = 10, Run = number, Coupling = coupling });
                run.Play(new Restless(model.Problem));
                return run.Cost;
            }),
        ];
        var (plain, coupled) = (Costs(Coupling.None), Costs(Coupling.Pairs));
        Assert.That(coupled, Is.Not.EqualTo(plain));
        foreach (var power in new[] { 1, 2 })
        {
            var expected = Sample.MeanAndError(plain.ConvertAll(cost => Math.Pow(cost, power)));
            var found = Sample.MeanAndError(coupled.ConvertAll(cost => Math.Pow(cost, power)));
            Assert.That(found.Mean, Is.EqualTo(expected.Mean).Within(4 * double.Hypot(expected.Error, found.Error)));
        }
    });

    [Test]
    public void Two_close_settings_differ_less()
    {
        using var scratch = new Scratch();
        double Error(string coupling)
        {
            var played = scratch.PlayHere($$"""
                coupling: {{coupling}}
                runs: 200
                episodes: 200
                environments: [suite-selling]
                agents: [{use: eb-ssp, grid: {width: [0.001, 0.0011]} }]
                """);
            return played.Boards.Single().Comparisons.Single().Difference.Error;
        }

        // The logarithm of the ratio of two standard deviations, each of n runs, has an error of about 1 / sqrt(n).
        Assert.That(Error("pairs"), Is.InRange(1e-9, Error("none") * Math.Exp(-4 / Math.Sqrt(200))));
    }

    [Test]
    public void An_environment_with_a_generator_of_its_own_draws_a_warning()
    {
        using var messages = new StringWriter();
        var setup = new RunSetup { Coupling = Coupling.Pairs, Messages = messages };
        using (var grid = TabularRun.Start("gridworld", setup: setup))
        {
            grid.Play(grid.CreateAgent("random"));
        }

        Assert.That(messages.ToString(), Is.Empty);
        using var run = TabularRun.Of(random => new Coin(new(random.Next())), setup);
        run.Play(run.CreateAgent("random"));
        Assert.That(messages.ToString(), Does.Contain("coupling seems to have no effect"));
    }

    private sealed class Coin(Random own) : ITabularEnvironment
    {
        public TabularProblem Problem { get; } = new([1]);

        public int Reset(int episode) => 0;

        public Step<int> Step(int action) => Arena.Step.Termination(1, own.Next(2));
    }

    /// <summary>Takes its actions in turn, in an order that follows its luck.</summary>
    private sealed class Restless(TabularProblem problem) : ITabularAgent
    {
        private int turn;

        public int Act(int state) => 1 + (turn % (problem.ActionCount(state) - 1));

        public void Observe(int state, int action, Step<int> step) => turn += step.Observation == state ? 1 : 2;
    }
}

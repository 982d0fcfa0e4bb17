using Arena.Toolkit;
using CsCheck;

namespace Arena.Engine.Tests;

/// <summary>The charge for an episode of an SSP that is cut off.</summary>
public sealed class CutEpisodeTests
{
    private const int Limit = 12;

    /// <summary>The solver's error, on regrets of up to some hundreds.</summary>
    private const double Rounding = 1e-7;

    /// <summary>Waiting is free, one way costs 1 and the other 2. Random play pays 1/2.</summary>
    private static readonly SspModel Fork = new SspModelBuilder().AddState()
        .AddAction().AddOutcome(0, 1, 0)
        .AddAction().AddOutcome(SspModelBuilder.Goal, 1, 1)
        .AddAction().AddOutcome(SspModelBuilder.Goal, 1, 2)
        .Build();

    /// <summary>
    /// From step t on, random play scores at most W(2L - t). A reset pays just that. Idling pays at least W(L), so it
    /// gains at most what random play would pay after L more steps.
    /// </summary>
    [Test]
    public void Idling_or_resetting_in_any_part_of_a_run_never_beats_random_play_there() =>
        Gen.Select(LoopModels.Any, Gen.ULong).ForAll(300, sample =>
        {
            var (model, seed) = sample;
            var random = new RandomSource(seed);
            using var run = LoopModels.Start(model, Limit, new() { Episodes = 9 });
            for (var episode = 0; episode < 8; episode++)
            {
                var played = random.Next(1, Limit);
                if (PlayAtRandom(run, played, random) is not { } state)
                {
                    continue;
                }

                var before = run.Regret;
                if (random.Next(2) == 0)
                {
                    run.Reset();
                    var expected = LoopModels.RandomPlayRegret(model, state, (2 * Limit) - played);
                    Assert.That(run.Regret - before, Is.EqualTo(expected).Within(Rounding));
                }
                else
                {
                    Wait(run);
                    var wait = model.Problem.Costs[model.Problem.Pair(state, LoopModels.Wait)] * (Limit - played);
                    var expected = wait + LoopModels.RandomPlayRegret(model, state, Limit);
                    Assert.That(run.Regret - before, Is.EqualTo(expected).Within(Rounding));
                }
            }
        });

    [Test]
    public void An_agent_that_never_arrives_pays_the_same_positive_charge_in_every_episode() =>
        LoopModels.Any.ForAll(200, model =>
        {
            using var run = LoopModels.Start(model, Limit, new() { Episodes = 30 });
            while (!run.IsOver)
            {
                run.Reset();
                Wait(run);
            }

            var charge = LoopModels.RandomPlayRegret(model, 0, Limit);
            Assert.That(run.Unfinished, Is.Positive.And.EqualTo(30 * charge).Within(Rounding));
        });

    /// <summary>Random play opens this lock once in millions of steps, and its dearer way out costs 2.</summary>
    [Test]
    public void Where_random_play_does_not_arrive_either_an_episode_pays_the_greatest_Q()
    {
        var options = new { model = Repository.Case("lock.csv"), stepLimit = 500 };
        using var run = TabularRun.Start("ssp", options, new() { Episodes = 200 });
        run.Play(run.CreateAgent("random"));
        Assert.That(run.Regret, Is.EqualTo(400).Within(0.1));
    }

    /// <summary>Only an episode of the agent's that is cut off by bad luck is spared its last L steps.</summary>
    [Test]
    public void The_random_agent_scores_what_a_reset_pays() => LoopModels.Any.ForAll(40, model =>
    {
        using var run = LoopModels.Start(model, Limit, new() { Episodes = 2000 });
        var random = new RandomSource(1);
        var regrets = new List<double>();
        while (!run.IsOver)
        {
            var before = run.Regret;
            PlayAtRandom(run, Limit, random);
            regrets.Add(run.Regret - before);
        }

        var (mean, error) = Sample.MeanAndError(regrets);

        // An ending with a chance of 10 in 2,000 or less may be missing from the sample, and from its error.
        var margin = (4 * error) + (LoopModels.Forfeit(model) * 10 / regrets.Count);
        var spared = (double)(run.Truncated - run.Card.Stranded) / regrets.Count;
        var most = Enumerable.Range(0, model.Problem.StateCount)
            .Max(state => LoopModels.RandomPlayRegret(model, state, Limit));
        var reset = LoopModels.RandomPlayRegret(model, 0, 2 * Limit);
        Assert.That(mean, Is.InRange(reset - (spared * most) - margin, reset + margin));
    });

    [Test]
    public void A_run_with_no_cut_episode_pays_the_sum_of_its_gaps_to_the_bit() => LoopModels.Any.ForAll(100, model =>
    {
        using var run = LoopModels.Start(model, stepLimit: int.MaxValue, new() { Episodes = 20 });
        var random = new RandomSource(1);
        var total = 0.0;
        while (!run.IsOver)
        {
            var step = Step.Transition(run.Reset(), 0);
            var ofEpisode = 0.0;
            while (!step.Terminated)
            {
                var count = model.Problem.ActionCount(step.Observation);
                var action = random.Next(2) == 0 ? count - 1 : random.Next(count);
                ofEpisode += run.Oracle!.Gaps[model.Problem.Pair(step.Observation, action)];
                step = run.Step(action);
            }

            total += ofEpisode;
        }

        Assert.That((run.Regret, run.Unfinished), Is.EqualTo((total, 0.0)));
    });

    [Test]
    public void The_optimal_policy_pays_nothing_when_the_limit_cuts_it_off()
    {
        var cut = 0;
        LoopModels.Any.ForAll(100, model =>
        {
            using var run = LoopModels.Start(model, stepLimit: 2, new() { Episodes = 20 });
            run.Play(run.CreateAgent("optimal"));
            cut += run.Truncated;
            Assert.That((run.Regret, run.Card.Stranded), Is.EqualTo((0.0, 0)));
        });
        Assert.That(cut, Is.InRange(100, 1900), "both ways to end an episode should be met");
    }

    [Test]
    public void So_does_another_optimal_policy_but_not_one_that_resets()
    {
        var twins = new SspModelBuilder().AddState()
            .AddAction().AddOutcome(0, 0.5, 1).AddOutcome(SspModelBuilder.Goal, 0.5, 1)
            .AddAction().AddOutcome(0, 0.75, 0.5).AddOutcome(SspModelBuilder.Goal, 0.25, 0.5)
            .AddAction().AddOutcome(SspModelBuilder.Goal, 1, 500)
            .Build();
        double Charge(int action, int stepLimit)
        {
            using var run = LoopModels.Start(twins, stepLimit, new() { Episodes = 50 });
            for (var episode = 0; episode < 40; episode++)
            {
                run.Reset();
                run.Step(action);
            }

            Assert.That(run.Truncated, Is.InRange(10, 39));
            return run.Unfinished / run.Truncated;
        }

        Assert.That((Charge(0, stepLimit: 1), Charge(1, stepLimit: 1)), Is.EqualTo((0.0, 0.0)));

        // W = 498 / 3 + (0.5 + 0.75) / 3 W.
        Assert.That(Charge(0, stepLimit: 100), Is.EqualTo(498 / 1.75).Within(Rounding));
    }

    [Test]
    public void A_sample_of_random_play_has_the_mean_of_the_sweeps() => LoopModels.Any.ForAll(30, model =>
    {
        using var run = LoopModels.Start(model, Limit, new());
        run.Reset();
        var play = run.Oracle!.RandomPlay(Limit);
        var random = new RandomSource(2);
        var samples = Enumerable.Range(0, 4000).Select(_ => play.Sample(0, Limit, random));
        var (mean, error) = Sample.MeanAndError([.. samples]);
        Assert.That(mean, Is.EqualTo(play.RegretFrom(0, Limit, random))
            .Within((4 * error) + (LoopModels.Forfeit(model) * 10 / 4000)));
    });

    /// <summary>Random play needs about 3,000 steps here, so a walk would often run to the limit.</summary>
    [Test]
    public void The_method_of_stages_agrees_with_the_sweeps([Values(200, 500, 1000)] int stepLimit)
    {
        using var run = TabularRun.Start("gridworld", new { rows = 20, columns = 20, stepLimit });
        run.Reset();
        var oracle = run.Oracle!;
        var stages = RandomPlayStages.Solve(oracle.Model, oracle.Gaps, stepLimit, oracle.Forfeit)!;
        foreach (var (state, steps) in new[] { (0, 2 * stepLimit), (210, 17 * stepLimit / 10) })
        {
            var exact = LoopModels.RandomPlayRegret(oracle.Model, state, steps);
            Assert.That(stages.RegretFrom(state, steps), Is.EqualTo(exact).Within(0.5).Percent, $"from {state}");
        }
    }

    /// <summary>Random play takes 600 steps here, give or take 25. Only the forfeit is at stake.</summary>
    [Test]
    public void The_method_of_stages_gives_no_answer_that_is_far_off([Range(200, 1000, 25)] int stepLimit)
    {
        var builder = new SspModelBuilder();
        for (var state = 0; state < 300; state++)
        {
            builder.AddState().AddAction().AddOutcome(state, 1, 0)
                .AddAction().AddOutcome(state == 299 ? SspModelBuilder.Goal : state + 1, 1, 1);
        }

        var corridor = builder.Build();
        var stages = RandomPlayStages.Solve(corridor, new double[600], stepLimit, forfeit: 300)!;
        var exact = LoopModels.RandomPlayRegret(corridor, 0, 2 * stepLimit);
        Assert.That(stages.RegretFrom(0, 2 * stepLimit), Is.Null.Or.EqualTo(exact).Within(0.005 * 300));
    }

    /// <summary>Sweeps would take far longer than they are allowed to settle here.</summary>
    [Test]
    public void On_a_large_model_an_early_reset_pays_the_mean_of_the_walks_without_taking_one()
    {
        using var run = TabularRun.Start("gridworld", new { rows = 40, columns = 40 });
        var start = run.Reset();
        var play = run.Oracle!.RandomPlay(run.Problem.StepLimit);
        var random = new RandomSource(1);
        var charge = play.RegretFrom(start, played: 1, random);
        Assert.That(random.NextUInt64(), Is.EqualTo(new RandomSource(1).NextUInt64()));

        var walks = Enumerable.Range(0, 400).Select(_ => play.Sample(start, (2 * play.StepLimit) - 1, random));
        var (mean, error) = Sample.MeanAndError([.. walks]);
        Assert.That(charge, Is.EqualTo(mean).Within(4 * error));
    }

    [Test]
    public void The_charge_leaves_the_learners_steps_alone()
    {
        List<int> States(int stepLimit, out double charge)
        {
            using var run = TabularRun.Start("gridworld", new { rows = 40, columns = 40, stepLimit });
            List<int> states = [];
            for (var episode = 0; episode < 10; episode++)
            {
                run.Reset();
                states.AddRange([run.Step(1).Observation, run.Step(2).Observation, run.Step(1).Observation]);
            }

            charge = run.Unfinished;
            return states;
        }

        Assert.That(States(1_000_000, out var far), Is.EqualTo(States(5, out var near)));
        Assert.That(far, Is.InRange(50 * near, 9 * 2 * 2e6));
    }

    [Test]
    public void Stranded_episodes_are_those_charged_and_stalled_ones_those_charged_more_than_they_paid()
    {
        var dear = new SspModelBuilder().AddState()
            .AddAction().AddOutcome(0, 1, 1)
            .AddAction().AddOutcome(SspModelBuilder.Goal, 1, 1)
            .Build();
        (int, int) Counts(SspModel model)
        {
            using var run = LoopModels.Start(model, Limit, new());
            run.Reset();
            Wait(run);
            return (run.Card.Stranded, run.Card.Stalled);
        }

        Assert.That((Counts(Fork), Counts(dear)), Is.EqualTo(((1, 1), (1, 0))));
    }

    [Test]
    public void With_no_model_a_reset_or_an_imposed_limit_pays_the_cost_of_random_play([Values] bool resets)
    {
        using var run = TabularRun.Of(random => new Hidden(Fork, random), new() { Episodes = 2000 });
        while (!run.IsOver)
        {
            run.Reset();
            run.Step(LoopModels.Wait);
            if (resets)
            {
                run.EndOpenEpisode();
            }
            else
            {
                Wait(run);
            }
        }

        // Each way out is as likely, so an episode costs 1.5 with a standard deviation of 0.5.
        Assert.That(run.Cost / 2000, Is.EqualTo(1.5).Within(4 * 0.5 / Math.Sqrt(2000)));
        Assert.That((run.Unfinished, run.Steps), Is.EqualTo((run.Cost, 2000L * (resets ? 1 : Limit))));
    }

    [Test]
    public void With_no_model_a_limit_of_the_environments_own_is_part_of_its_problem()
    {
        using var run = TabularRun.Of(random => new Hidden(Fork, random) { HasOwnLimit = true });
        run.Reset();
        Wait(run);
        Assert.That((run.Truncated, run.Cost), Is.EqualTo((1, 0.0)));
    }

    [Test]
    public void A_limit_is_imposed_unless_the_problem_sets_it()
    {
        var problem = new TabularProblem([1]);
        Assert.That((problem.StepLimit, problem.IsStepLimitImposed), Is.EqualTo((10_000, true)));
        Assert.That((problem with { StepLimit = 10_000 }).IsStepLimitImposed, Is.False);
    }

    [Test]
    public void With_no_model_an_agent_that_never_arrives_pays_for_random_play_or_the_forfeit_in_every_episode() =>
        LoopModels.Locks.ForAll(30, model =>
        {
            var lastCost = model.Problem.Costs[^1];
            using var run = TabularRun.Of(random => new Hidden(model, random), new() { Episodes = 100 });
            while (!run.IsOver)
            {
                var before = run.Cost;
                run.Reset();
                Wait(run);
                Assert.That(run.Cost - before, Is.AnyOf(1.0, lastCost));
            }

            Assert.That(run.Cost, Is.InRange(50, 100 * Math.Max(1, lastCost)));
        });

    [Test]
    public void With_no_model_a_reset_pays_what_the_random_agent_does() => LoopModels.Any.ForAll(30, model =>
    {
        using var run = TabularRun.Of(random => new Hidden(model, random));
        var random = new RandomSource(1);
        var savings = new List<double>();
        double CostOfEpisode(int steps)
        {
            var before = run.Cost;
            PlayAtRandom(run, steps, random);
            run.EndOpenEpisode();
            return run.Cost - before;
        }

        while (!run.IsOver)
        {
            savings.Add(CostOfEpisode(Limit) - CostOfEpisode(1));
        }

        var (mean, error) = Sample.MeanAndError(savings);
        Assert.That(mean, Is.EqualTo(0).Within((4 * error) + Rounding));
    });

    [Test]
    public void With_no_model_the_learners_steps_stay_what_they_were() => LoopModels.Any.ForAll(30, model =>
    {
        static List<int> States(TabularRun run, TabularProblem problem) =>
        [
            .. from episode in Enumerable.Range(0, 30)
               select run.Step(problem.ActionCount(run.Reset()) - 1).Observation,
        ];
        using var stated = LoopModels.Start(model, Limit, new());
        using var hidden = TabularRun.Of(random => new Hidden(model, random));
        Assert.That(States(hidden, model.Problem), Is.EqualTo(States(stated, model.Problem)));
    });

    /// <summary>
    /// Begins an episode and takes so many steps. Returns the state, or null if the episode has ended.
    /// </summary>
    private static int? PlayAtRandom(TabularRun run, int steps, RandomSource random)
    {
        var state = run.Reset();
        for (var count = 0; count < steps; count++)
        {
            var step = run.Step(random.Next(run.Problem.ActionCount(state)));
            if (step.Terminated || step.Truncated)
            {
                return null;
            }

            state = step.Observation;
        }

        return state;
    }

    private static void Wait(TabularRun run)
    {
        var episode = run.Episode;
        while (run.Episode == episode)
        {
            run.Step(LoopModels.Wait);
        }
    }

    /// <summary>Plays a model without stating it.</summary>
    private sealed class Hidden(SspModel model, RandomSource random) : ITabularEnvironment
    {
        private readonly SspEnvironment inner = new(model, new() { StepLimit = Limit }, random);

        public bool HasOwnLimit { get; init; }

        public TabularProblem Problem => inner.Problem with { IsStepLimitImposed = !HasOwnLimit };

        public int Reset(int episode) => inner.Reset(episode);

        public Step<int> Step(int action) => inner.Step(action);
    }
}

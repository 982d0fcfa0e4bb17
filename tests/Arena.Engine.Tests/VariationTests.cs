namespace Arena.Engine.Tests;

public sealed class VariationTests
{
    private const Variation OrderAndUnit = Variation.Order | Variation.Unit;

    [TestCase("routing")]
    [TestCase("random-positive")]
    public void The_optimal_policy_pays_the_same_cost_and_no_regret_however_the_problem_is_shown(string environment)
    {
        using var plain = Play(environment, "optimal", Variation.None);
        using var permuted = Play(environment, "optimal", OrderAndUnit);
        Assert.That(permuted.Cost, Is.EqualTo(plain.Cost).And.Positive);
        Assert.That(permuted.Regret, Is.EqualTo(plain.Regret).And.LessThan(1e-9 * plain.Cost));
    }

    [TestCase("random-ssp", "psrl-ssp")]
    [TestCase("buffers", "random")]
    public void Regret_stays_in_the_unit_of_the_model(string environment, string agent)
    {
        using var plain = Play(environment, agent, Variation.None);
        using var scaled = Play(environment, agent, Variation.Unit);
        Assert.That(scaled.Regret, Is.EqualTo(plain.Regret).Within(1e-9).Percent.And.Positive);
    }

    [Test]
    public void The_unit_spans_four_decades()
    {
        var units = Enumerable.Range(0, 200).Select(number =>
        {
            using var run = TabularRun.Start("gridworld", null, new() { Run = number, Vary = Variation.Unit });
            return run.Problem.Costs[0];
        }).ToList();
        Assert.That(units, Is.Unique);
        Assert.That(units.Min(), Is.InRange(1.0 / 128, 1.0 / 64));
        Assert.That(units.Max(), Is.InRange(64, 128));
    }

    [Test]
    public void The_start_and_its_best_action_are_each_as_likely_to_have_any_number()
    {
        const int Runs = 600;
        var counts = Enumerable.Range(0, Runs).Select(number =>
        {
            var setup = new RunSetup { Run = number, Vary = Variation.Order };
            using var run = TabularRun.Start("ssp", null, setup);
            var start = run.Reset();
            return (start, run.CreateAgent("optimal").Act(start));
        }).CountBy(pair => pair).Select(count => (double)count.Value).ToList();
        var error = Math.Sqrt(Runs * (1.0 / 6) * (5.0 / 6));
        Assert.That(counts, Has.Count.EqualTo(6).And.All.EqualTo(Runs / 6.0).Within(4 * error));
    }

    [Test]
    public void A_step_costs_what_the_agent_was_told_and_stepping_by_hand_scores_as_playing_does()
    {
        var setup = new RunSetup { Episodes = 50, Vary = OrderAndUnit | Variation.Instance };
        var options = new { actions = 4, unevenActions = true };
        using var byHand = TabularRun.Start("random-ssp", options, setup);
        var agent = byHand.CreateAgent("q-learning");
        while (!byHand.IsOver)
        {
            var episode = byHand.Episode;
            var state = byHand.Reset();
            agent.BeginEpisode(episode);
            while (byHand.Episode == episode)
            {
                var action = agent.Act(state);
                var step = byHand.Step(action);
                var told = byHand.Problem.Costs[byHand.Problem.Pair(state, action)];
                Assert.That(step.Cost, Is.EqualTo(told).Within(1e-9).Percent);
                agent.Observe(state, action, step);
                state = step.Observation;
            }
        }

        using var played = TabularRun.Start("random-ssp", options, setup);
        played.Play(played.CreateAgent("q-learning"));
        Assert.That(byHand.Regret, Is.EqualTo(played.Regret).And.Positive);
    }

    [Test]
    public void A_shown_positive_system_has_the_costs_and_limits_of_its_steps()
    {
        var setup = new RunSetup { Episodes = 20, Vary = OrderAndUnit | Variation.Instance };
        using var byHand = PositiveRun.Start("random-positive", null, setup);
        var agent = byHand.CreateAgent("adaptive");
        while (!byHand.IsOver)
        {
            var episode = byHand.Episode;
            var state = byHand.Reset();
            agent.BeginEpisode(episode);
            while (byHand.Episode == episode)
            {
                var input = agent.Act(state);
                var step = byHand.Step(input);
                Assert.That(step.Cost, Is.EqualTo(byHand.Problem.Cost(state, input)).Within(1e-9).Percent);
                agent.Observe(state, input, step);
                state = step.Observation;
            }
        }

        using var played = PositiveRun.Start("random-positive", null, setup);
        played.Play(played.CreateAgent("adaptive"));
        Assert.That(byHand.Regret, Is.EqualTo(played.Regret).And.Positive);
    }

    [Test]
    public void An_illegal_action_is_refused_in_the_state_that_the_agent_saw([Range(0, 3)] int number)
    {
        using var run = TabularRun.Start("gridworld", null, new() { Run = number, Vary = OrderAndUnit });
        var state = run.Reset();
        Assert.That(() => run.Step(4), Throws.Exception.Message.Contains($"illegal action 4 in state {state},"));
    }

    [Test]
    public void Only_an_unset_instance_can_vary()
    {
        var setup = new RunSetup { Vary = Variation.Instance };
        Assert.That(() => TabularRun.Start("gridworld", null, setup), Throws.TypeOf<InputException>());
        Assert.That(() => TabularRun.Start("chain", new { instance = 3 }, setup), Throws.TypeOf<InputException>());
    }

    private static ScoredRun Play(string environment, string agent, Variation vary)
    {
        var run = ScoredRun.Start(environment, null, new() { Episodes = 100, Vary = vary });
        run.Play(run.CreateAgent(agent));
        return run;
    }
}

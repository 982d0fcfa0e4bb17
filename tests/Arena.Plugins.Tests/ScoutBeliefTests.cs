using Arena.Agents.Scout;

namespace Arena.Plugins.Tests;

/// <summary>Pairs of state 0 that lead to state 1, of value 10, or to the goal, which is state 2.</summary>
public sealed class ScoutBeliefTests
{
    private const int Goal = 2;

    private static readonly double[] Values = [10, 10, 0];
    private static readonly double[] NoBonuses = [0, 0, 0];

    [Test]
    public void With_many_visits_the_belief_is_the_sample_mean_with_its_standard_error()
    {
        const double Visits = 1_000_000;
        var ahead = Believe(new(learns: true), (Goal, 0.3 * Visits), (1, 0.7 * Visits)).Ahead(Values, NoBonuses);
        Assert.That(ahead.Mean, Is.EqualTo(7).Within(1e-3));
        Assert.That(ahead.Variance, Is.EqualTo(100 * 0.3 * 0.7 / Visits).Within(1).Percent);

        // That of a beta distribution is 2p(1 - p)(1 - 2p) / n^2.
        Assert.That(ahead.ThirdMoment, Is.EqualTo(1000 * 2 * 0.3 * 0.7 * 0.4 / Visits / Visits).Within(1).Percent);
    }

    [Test]
    public void A_lucky_streak_counts_little_where_all_other_pairs_are_alike()
    {
        var prior = new OutcomePrior(learns: true);
        for (var pair = 0; pair < 100; pair++)
        {
            Believe(prior, (Goal, 100), (1, 900));
        }

        var informed = Believe(prior, (Goal, 3), (1, 7)).Ahead(Values, NoBonuses);
        var alone = Believe(new(learns: true), (Goal, 3), (1, 7)).Ahead(Values, NoBonuses);
        Assert.That(alone.Mean, Is.EqualTo(7).Within(0.5));
        Assert.That(informed.Mean, Is.EqualTo(9).Within(0.1));
        Assert.That(informed.Variance, Is.InRange(0, alone.Variance / 10));
    }

    [Test]
    public void Setbacks_that_are_rare_elsewhere_are_taken_to_be_rare_after_a_bad_start()
    {
        // State 1 is a setback and state 3 an advance, so only their values tell the two moves apart.
        double[] values = [10, 20, 0, 5];
        var prior = new OutcomePrior(learns: true);
        for (var pair = 0; pair < 100; pair++)
        {
            Believe(prior, values, (1, 100), (3, 900));
        }

        var ahead = Believe(prior, values, (1, 2), (3, 2)).Ahead(values, bonuses: [0, 0, 0, 0]);
        Assert.That(ahead.Mean, Is.EqualTo((0.1 * 20) + (0.9 * 5)).Within(0.5));
    }

    [Test]
    public void A_rare_gain_earns_a_greater_bonus_than_a_rare_loss()
    {
        static double Bonus(double goals, double moves)
        {
            var problem = new TabularProblem([1, 1]) { Costs = [1, 1] };
            PairBelief?[] beliefs = [Believe(new(learns: false), (Goal, goals), (1, moves)), null];
            var costs = new CostBeliefs(problem, new(problem), learns: true);
            var chooser =
                new ActionChooser(problem, beliefs, costs, new(100), new() { Without = [Part.UnseenOutcomes] });
            return chooser.Choose(0, Values, NoBonuses).Bonus;
        }

        // The 96% quantile of Beta(4, 96) is 0.039 above its mean, and the 4% quantile 0.027 below.
        Assert.That(Bonus(goals: 4, moves: 96), Is.EqualTo(0.39).Within(0.04));
        Assert.That(Bonus(goals: 96, moves: 4), Is.EqualTo(0.27).Within(0.04));
    }

    [Test]
    public void A_long_shot_stays_plausible_far_below_one_chance_in_a_thousand() =>
        Assert.That(Believe(new(learns: true), (0, 10_000)).UnseenGoal.Largest, Is.InRange(2e-5, 3e-4));

    [Test]
    public void An_action_that_leads_back_has_no_exit_however_often_it_is_tried()
    {
        var exits = new ExitCounts(new TabularProblem([2, 1]));
        foreach (var last in new[] { 1, 1, 0 })
        {
            Enumerable.Range(0, 500).ToList().ForEach(_ => exits.AddStep(state: 0, pair: 0));
            exits.AddStep(state: 0, last);
            exits.EndEpisode();
        }

        Assert.That((exits.OfPair(0), exits.OfPair(1), exits.OfState(0), exits.OfState(1)), Is.EqualTo((1, 2, 3, 0)));
    }

    /// <summary>
    /// The tried action stays put, and the chance of an unseen goal gives it a bonus above the bound.
    /// </summary>
    [Test]
    public void An_untried_action_comes_before_an_equally_costly_one_that_has_got_nowhere()
    {
        var problem = new TabularProblem([2, 1]) { Costs = [1, 1, 1] };
        PairBelief?[] beliefs = [Believe(new(learns: true), (0, 5)), null, null];
        var costs = new CostBeliefs(problem, new(problem), learns: true);
        var chooser = new ActionChooser(problem, beliefs, costs, new(100), new()) { MaxProgress = 0.01 };
        Assert.That(chooser.Choose(0, Values, NoBonuses).Action, Is.EqualTo(1));
    }

    [Test]
    public void One_visit_settles_a_pair_where_all_others_are_sure()
    {
        var prior = new OutcomePrior(learns: true);
        for (var pair = 0; pair < 100; pair++)
        {
            Believe(prior, (1, 1000));
        }

        Assert.That(Believe(new(learns: true), (1, 1)).UnseenGoal.Largest, Is.InRange(0.1, 1));
        Assert.That(Believe(prior, (1, 1)).UnseenGoal.Largest, Is.InRange(0, 0.01));
    }

    [Test]
    public void The_bonus_of_a_well_known_pair_is_its_standard_error_and_leaves_its_value_alone()
    {
        const double Visits = 1_000_000;
        var problem = new TabularProblem([1, 1]) { Costs = [1, 1], Episodes = 1 };
        PairBelief?[] beliefs = [Believe(new(learns: true), (Goal, 0.3 * Visits), (1, 0.7 * Visits)), null];
        var costs = new CostBeliefs(problem, new(problem), learns: true);
        var chooser = new ActionChooser(problem, beliefs, costs, new(stepLimit: 100), new());
        var error = Math.Sqrt(3 * 100 * 0.3 * 0.7 / Visits);

        var choice = chooser.Choose(0, Values, NoBonuses);
        Assert.That(choice.Value, Is.EqualTo(8).Within(1e-3));
        Assert.That(choice.Bonus, Is.EqualTo(error).Within(1).Percent);

        var ahead = 0.95 * 0.7 * 0.02;
        Assert.That(
            chooser.Choose(0, Values, bonuses: [0, 0.02, 0]).Bonus,
            Is.EqualTo(double.Hypot(error, ahead)).Within(1).Percent);
    }

    [Test]
    public void A_noisy_hidden_cost_is_drawn_towards_those_of_other_pairs([Values] bool learns)
    {
        // Twenty pairs cost 1 and 3 in turn, and the last has cost 1 once.
        var problem = new TabularProblem([21]);
        var counts = new Arena.Toolkit.TransitionCounts(problem);
        var costs = new CostBeliefs(problem, counts, learns);
        foreach (var (pair, cost) in Enumerable.Range(0, 200).Select(k => (k / 10, 1.0 + (k % 2 * 2))).Append((20, 1)))
        {
            counts.Add(pair, problem.Goal);
            costs.Paid.Add(pair, cost);
        }

        costs.Review(Enumerable.Range(0, 21));
        Assert.That(costs.Of(20).Mean, learns ? Is.InRange(1.9, 2) : Is.EqualTo(1));
    }

    [TestCase(0.001, true)]
    [TestCase(1, false)]
    public void The_minimum_step_cost_rises_only_while_an_episode_pays_too_slowly_to_arrive(double cost, bool rises)
    {
        var minStepCost = new MinStepCost(stepLimit: 160);
        var least = minStepCost.Share;
        Assert.That(Enumerable.Range(0, 100).Count(_ => minStepCost.Count(cost, value: 10)), Is.EqualTo(rises ? 9 : 0));
        Assert.That(minStepCost.Share, Is.EqualTo(rises ? 1 : least));
        Assert.That(minStepCost.BeginEpisode(), Is.EqualTo(rises));
    }

    private static PairBelief Believe(OutcomePrior prior, params (int Next, double Count)[] counts) =>
        Believe(prior, Values, counts);

    private static PairBelief Believe(OutcomePrior prior, double[] values, params (int Next, double Count)[] counts)
    {
        var belief = new PairBelief(state: 0, Goal, prior);
        belief.Recount(counts, counts.Sum(outcome => outcome.Count));
        belief.Weigh(log: 3, values);
        return belief;
    }
}

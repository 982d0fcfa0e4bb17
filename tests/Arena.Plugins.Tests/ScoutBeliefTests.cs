using Arena.Agents.Scout;

namespace Arena.Plugins.Tests;

/// <summary>Pairs of state 0 that lead to state 1, of value 10, or to the goal, which is state 2.</summary>
public sealed class ScoutBeliefTests
{
    private const int Goal = 2;

    private static readonly double[] Values = [10, 10, 0];

    [Test]
    public void With_many_visits_the_belief_is_the_sample_mean_with_its_standard_error()
    {
        const double Visits = 1_000_000;
        var (mean, variance) = Believe(new(learns: true), (Goal, 0.3 * Visits), (1, 0.7 * Visits)).Ahead(Values);
        Assert.That(mean, Is.EqualTo(7).Within(1e-3));
        Assert.That(variance, Is.EqualTo(100 * 0.3 * 0.7 / Visits).Within(1).Percent);
    }

    [Test]
    public void A_lucky_streak_counts_little_where_all_other_pairs_are_alike()
    {
        var prior = new OutcomePrior(learns: true);
        for (var pair = 0; pair < 100; pair++)
        {
            Believe(prior, (Goal, 100), (1, 900));
        }

        var informed = Believe(prior, (Goal, 3), (1, 7)).Ahead(Values);
        var alone = Believe(new(learns: true), (Goal, 3), (1, 7)).Ahead(Values);
        Assert.That(alone.Mean, Is.EqualTo(7).Within(0.5));
        Assert.That(informed.Mean, Is.EqualTo(9).Within(0.1));
        Assert.That(informed.Variance, Is.InRange(0, alone.Variance / 10));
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
    public void The_doubt_of_a_well_known_pair_is_its_standard_error_and_leaves_its_value_alone()
    {
        const double Visits = 1_000_000;
        var problem = new TabularProblem([1, 1]) { Costs = [1, 1], Episodes = 1 };
        PairBelief?[] beliefs = [Believe(new(learns: true), (Goal, 0.3 * Visits), (1, 0.7 * Visits)), null];
        var costs = new CostBeliefs(problem, new(problem), learns: true);
        var chooser = new ActionChooser(problem, beliefs, costs, new(stepLimit: 100), new() { Width = 1 / 1.39 });
        var doubt = Math.Sqrt(2 * 3 * 100 * 0.3 * 0.7 / Visits);

        var choice = chooser.Choose(0, Values, promises: [0, 0, 0]);
        Assert.That(choice.Value, Is.EqualTo(8).Within(1e-3));
        Assert.That(choice.Promise, Is.EqualTo(doubt).Within(1).Percent);

        var ahead = 0.95 * 0.7 * 0.02;
        Assert.That(
            chooser.Choose(0, Values, promises: [0, 0.02, 0]).Promise,
            Is.EqualTo(double.Hypot(doubt, ahead)).Within(1).Percent);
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
    public void The_toll_rises_only_while_an_episode_pays_too_slowly_to_arrive(double cost, bool rises)
    {
        var toll = new Toll(stepLimit: 160);
        var least = toll.Share;
        Assert.That(Enumerable.Range(0, 100).Count(_ => toll.Count(cost, value: 10)), Is.EqualTo(rises ? 9 : 0));
        Assert.That(toll.Share, Is.EqualTo(rises ? 1 : least));
        Assert.That(toll.BeginEpisode(), Is.EqualTo(rises));
    }

    private static PairBelief Believe(OutcomePrior prior, params (int Next, double Count)[] counts)
    {
        var belief = new PairBelief(state: 0, Goal, prior);
        belief.Recount(counts, counts.Sum(outcome => outcome.Count));
        belief.Weigh(log: 3);
        return belief;
    }
}

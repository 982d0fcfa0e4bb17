using Arena.Toolkit;

namespace Arena.Agents.Scout;

/// <summary>
/// Arena's own learner for SSPs, described in docs/methods/scout.md. It learns from all pairs together what a pair of
/// this problem is like (<see cref="OutcomePrior"/>), judges each pair by that prior and its own counts (<see
/// cref="PairBelief"/>), and takes the action of least index (<see cref="ActionChooser"/>). This class decides when
/// each is renewed, and spreads changes backwards through the states that have led to them.
/// </summary>
[Agent("scout", ScoutOptions.Description)]
internal sealed class TabularScout : ITabularAgent
{
    /// <summary>A count must grow by this factor to be looked at again, as less barely moves an estimate.</summary>
    private const double Growth = 1.1;

    /// <summary>A change below this share of a step's cost, or of the bonus, waits for the next review.</summary>
    private const double Tolerance = 0.02;

    /// <summary>Each step earns this many updates, which raise a cheap loop's value in an episode or two.</summary>
    private const int StepUpdates = 8;

    /// <summary>A pair with fewer visits than this is news, and earns the planner more.</summary>
    private const int FewVisits = 20;

    /// <summary>News earns this many updates for each state seen: enough to carry it across the model.</summary>
    private const long NewsSweeps = 3;

    /// <summary>Saved updates are capped at this many for each state seen, which bounds the work of a step.</summary>
    private const long MaxSavedSweeps = 100;

    /// <summary>A state counts as met this often an episode besides, or avoiding it would end its bonus.</summary>
    private const double MinExitRate = 0.1;

    /// <summary>
    /// It counts on no more episodes than it has played and these, so it leans little on being told their number.
    /// </summary>
    private const int TrustedEpisodes = 1000;

    private readonly TabularProblem problem;
    private readonly TransitionCounts counts;
    private readonly ExitCounts exits;
    private readonly CostBeliefs costs;
    private readonly MinStepCost minStepCost;
    private readonly OutcomePrior prior;
    private readonly PairBelief?[] beliefs;
    private readonly ActionChooser chooser;
    private readonly double[] values;
    private readonly double[] bonuses;
    private readonly int[] policy;
    private readonly bool[] isSeen;
    private readonly List<int>?[] sources;
    private readonly List<int> seen = [];
    private readonly Queue<int> queue = new();
    private readonly bool[] queued;
    private double steps;
    private double reviewDue;
    private long credit;
    private int episodes = 1;

    public TabularScout(TabularProblem problem, ScoutOptions options)
    {
        var states = problem.StateCount;
        this.problem = problem;
        counts = new(problem);
        exits = new(problem);
        costs = new(problem, counts, learns: options.Has(Part.LearnedPrior));
        minStepCost = new(problem.StepLimit);
        prior = new(learns: options.Has(Part.LearnedPrior));
        beliefs = new PairBelief?[problem.PairCount];
        chooser = new(problem, beliefs, costs, minStepCost, options);
        values = new double[states + 1];
        bonuses = new double[states + 1];
        policy = new int[states];
        isSeen = new bool[states];
        sources = new List<int>?[states + 1];
        queued = new bool[states];
        for (var state = 0; state < states; state++)
        {
            Update(state);
        }
    }

    public void BeginEpisode(int episode)
    {
        episodes = episode + 1;
        exits.EndEpisode();
        if (minStepCost.BeginEpisode())
        {
            seen.ForEach(Enqueue);
        }
    }

    public int Act(int state) => policy[state];

    public void Observe(int state, int action, Step<int> step)
    {
        var pair = problem.Pair(state, action);
        Count(state, pair, step);
        var visits = counts.Visits(pair);
        var belief = beliefs[pair] ??= new(state, problem.Goal, prior);
        if (visits >= Growth * belief.Visits)
        {
            Recount(state, pair, belief);
            Update(state);
        }

        if (minStepCost.Count(costs.Paid.IsFree(pair) ? 0 : step.Cost, values[state]))
        {
            seen.ForEach(Enqueue);
        }

        if (steps >= reviewDue)
        {
            Review();
        }

        Spread(earned: StepUpdates + (visits < FewVisits ? NewsSweeps * seen.Count : 0));
    }

    public bool TryCopyPolicy(Span<double> weights) => problem.WritePolicy(Act, weights);

    private void Count(int state, int pair, Step<int> step)
    {
        if (!isSeen[state])
        {
            isSeen[state] = true;
            seen.Add(state);
        }

        counts.Add(pair, step.Observation);
        costs.Paid.Add(pair, step.Cost);
        exits.AddStep(state, pair);
        steps++;
    }

    private void Recount(int state, int pair, PairBelief belief)
    {
        var outcomes = counts.Outcomes(pair);
        foreach (var (next, _) in outcomes[belief.Outcomes.Length..])
        {
            var known = sources[next] ??= [];

            // Nothing is passed back from the goal, so its long list is never searched.
            if (next != problem.Goal && !known.Contains(state))
            {
                known.Add(state);
            }
        }

        belief.Recount(outcomes, counts.Visits(pair));
        belief.Weigh(ConfidenceLevel(state, pair), values);
    }

    /// <summary>
    /// What is learned of an action pays in the exits that the state's other actions would otherwise get. A pair that
    /// has had its fair share of those gets no bonus, as in MOSS: Audibert and Bubeck (2009), "Minimax Policies for
    /// Adversarial and Stochastic Bandits".
    /// </summary>
    private double ConfidenceLevel(int state, int pair)
    {
        var rate = MinExitRate + ((double)(exits.OfState(state) - exits.OfPair(pair)) / episodes);
        var exitsAhead = Math.Clamp(problem.Episodes - episodes + 1, 1, episodes + TrustedEpisodes) * rate;
        var otherActions = Math.Max(1, problem.ActionCount(state) - 1);
        return Math.Max(0, Math.Log(exitsAhead / otherActions / (exits.OfPair(pair) + 1)));
    }

    /// <summary>Renews every belief from the present prior, and measures what the chooser pools.</summary>
    private void Review()
    {
        var progress = 0.0;
        foreach (var state in seen)
        {
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                if (beliefs[pair] is not { } belief)
                {
                    continue;
                }

                belief.Weigh(ConfidenceLevel(state, pair), values);
                foreach (var outcome in belief.Outcomes)
                {
                    progress = Math.Max(progress, values[state] - values[outcome.Next]);
                }
            }

            Enqueue(state);
        }

        // No progress counts before the goal has been found.
        chooser.MaxProgress = sources[problem.Goal] is null ? double.PositiveInfinity : progress;
        var pairs = seen.SelectMany(state => Enumerable.Range(problem.FirstPair[state], problem.ActionCount(state)));
        costs.Review(pairs.Where(pair => beliefs[pair] is not null));
        reviewDue = Growth * steps;
    }

    /// <summary>Updates queued states while the credit lasts, so that it ends even if the values never rest.</summary>
    private void Spread(long earned)
    {
        credit = Math.Min(credit + earned, MaxSavedSweeps * seen.Count);
        while (credit > 0 && queue.Count > 0)
        {
            var stale = queue.Dequeue();
            queued[stale] = false;
            Update(stale);
            credit--;
        }
    }

    private void Update(int state)
    {
        var choice = chooser.Choose(state, values, bonuses);
        policy[state] = choice.Action;
        var hasMoved = Math.Abs(choice.Value - values[state]) > Tolerance * choice.StepCost
            || Math.Abs(choice.Bonus - bonuses[state]) > Tolerance * (choice.StepCost + choice.Bonus);
        values[state] = choice.Value;
        bonuses[state] = choice.Bonus;
        for (var k = 0; hasMoved && k < sources[state]?.Count; k++)
        {
            Enqueue(sources[state]![k]);
        }
    }

    private void Enqueue(int state)
    {
        if (!queued[state])
        {
            queued[state] = true;
            queue.Enqueue(state);
        }
    }
}

using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Arena;

/// <summary>
/// Builds one <see cref="SspModel"/> in order: a state, each of its actions, and each action's outcomes.
/// </summary>
public sealed class SspModelBuilder
{
    /// <summary>Stands for the goal in <see cref="AddOutcome"/>, as its index is known only at the end.</summary>
    public const int Goal = -1;

    private const double Tolerance = 1e-9;

    private readonly List<int> firstPair = [];
    private int[] firstOutcome;
    private double[] pairCosts;
    private int[] successors;
    private double[] probabilities;

    // Made only once two outcomes of one pair differ in cost.
    private double[]? outcomeCosts;
    private int pairs;
    private int outcomes;
    private bool built;

    /// <summary>Starts a small model, or one of unknown size.</summary>
    public SspModelBuilder()
        : this(16, 16) { }

    /// <summary>Reserves room for a large model, which avoids copies as it grows.</summary>
    public SspModelBuilder(int pairCapacity, int outcomeCapacity)
    {
        firstOutcome = LargeArray.Of<int>(pairCapacity + 1);
        pairCosts = LargeArray.Of<double>(pairCapacity);
        successors = LargeArray.Of<int>(outcomeCapacity);
        probabilities = LargeArray.Of<double>(outcomeCapacity);
    }

    /// <summary>Begins the next state. States are numbered from 0.</summary>
    public SspModelBuilder AddState()
    {
        RequireOpen();
        firstPair.Add(pairs);
        return this;
    }

    /// <summary>Begins the next action of the last state.</summary>
    public SspModelBuilder AddAction()
    {
        RequireOpen();
        if (firstPair.Count == 0)
        {
            throw new InvalidOperationException("Add a state before its actions.");
        }

        if (pairs == pairCosts.Length)
        {
            LargeArray.Resize(ref pairCosts, (2 * pairs) + 1);
            LargeArray.Resize(ref firstOutcome, pairCosts.Length + 1);
        }

        firstOutcome[++pairs] = outcomes;
        return this;
    }

    /// <summary>Adds an outcome to the last action. One of probability 0 is dropped.</summary>
    public SspModelBuilder AddOutcome(int next, double probability, double cost)
    {
        RequireOpen();
        if (pairs == 0 || firstPair[^1] == pairs)
        {
            throw new InvalidOperationException("Add an action before its outcomes.");
        }

        Require.Nonnegative([probability, cost], 2, "An outcome");
        if (probability == 0)
        {
            return this;
        }

        if (outcomes == successors.Length)
        {
            LargeArray.Resize(ref successors, (2 * outcomes) + 1);
            LargeArray.Resize(ref probabilities, successors.Length);
            if (outcomeCosts is not null)
            {
                LargeArray.Resize(ref outcomeCosts, successors.Length);
            }
        }

        if (outcomes == firstOutcome[pairs - 1])
        {
            pairCosts[pairs - 1] = cost;
        }
        else if (outcomeCosts is null && cost != pairCosts[pairs - 1])
        {
            outcomeCosts = LargeArray.Of<double>(successors.Length);
            for (var pair = 0; pair < pairs; pair++)
            {
                outcomeCosts.AsSpan(firstOutcome[pair]..firstOutcome[pair + 1]).Fill(pairCosts[pair]);
            }
        }

        (successors[outcomes], probabilities[outcomes]) = (next, probability);
        outcomeCosts?[outcomes] = cost;
        firstOutcome[pairs] = ++outcomes;
        return this;
    }

    /// <summary>Finishes a model that starts in state 0 and has no names.</summary>
    public SspModel Build() => Build([(0, 1.0)], new SspLabels());

    /// <summary>Finishes the model, or throws <see cref="ArgumentException"/> naming the state at fault.</summary>
    public SspModel Build(IEnumerable<(int State, double Probability)> start, SspLabels labels)
    {
        RequireOpen();
        built = true;
        var states = firstPair.Count;
        firstPair.Add(pairs);
        for (var state = 0; state < states; state++)
        {
            if (firstPair[state] == firstPair[state + 1])
            {
                throw new ArgumentException($"State \"{labels.State(state)}\" has no action.");
            }

            for (var pair = firstPair[state]; pair < firstPair[state + 1]; pair++)
            {
                if (Finish(pair, states) is { } fault)
                {
                    throw new ArgumentException(
                        $"State \"{labels.State(state)}\", action \"{labels.Action(state, pair - firstPair[state])}\": "
                            + $"{fault}."
                    );
                }
            }
        }

        var starts = start.Where(entry => entry.Probability != 0).ToArray();
        if (
            starts.Any(entry => (uint)entry.State >= states || entry.Probability < 0)
            || !(Math.Abs(starts.Sum(entry => entry.Probability) - 1) <= Tolerance)
        )
        {
            throw new ArgumentException("The start must be states of the model, with probabilities that sum to 1.");
        }

        LargeArray.Resize(ref pairCosts, pairs);
        LargeArray.Resize(ref firstOutcome, pairs + 1);
        LargeArray.Resize(ref successors, outcomes);
        LargeArray.Resize(ref probabilities, outcomes);
        var problem = new TabularProblem([.. firstPair], ImmutableCollectionsMarshal.AsImmutableArray(pairCosts));
        return new(labels.Describe(problem), firstOutcome, successors, probabilities, outcomeCosts)
        {
            Start = [.. starts],
            Labels = labels,
        };
    }

    /// <summary>Numbers the goal, removes rounding from the probabilities and sets the expected cost.</summary>
    private string? Finish(int pair, int states)
    {
        double total = 0,
            extraCost = 0;
        for (var k = firstOutcome[pair]; k < firstOutcome[pair + 1]; k++)
        {
            if (successors[k] != Goal && (uint)successors[k] >= states)
            {
                return $"it leads to state {successors[k]}, but there are {states} states";
            }

            successors[k] = successors[k] == Goal ? states : successors[k];
            total += probabilities[k];
        }

        if (Math.Abs(total - 1) > Tolerance)
        {
            return Invariant($"the probabilities sum to {total}, not 1");
        }

        // Measured from the least cost, so that equal costs stay exact and nothing cancels.
        var costs = outcomeCosts is null ? [] : outcomeCosts.AsSpan(firstOutcome[pair]..firstOutcome[pair + 1]);
        foreach (var cost in costs)
        {
            pairCosts[pair] = Math.Min(pairCosts[pair], cost);
        }

        for (var k = firstOutcome[pair]; k < firstOutcome[pair + 1]; k++)
        {
            probabilities[k] /= total;
            extraCost += outcomeCosts is null ? 0 : probabilities[k] * (outcomeCosts[k] - pairCosts[pair]);
        }

        pairCosts[pair] += extraCost;
        return null;
    }

    private void RequireOpen()
    {
        if (built)
        {
            throw new InvalidOperationException("The model is built; start a new builder for another.");
        }
    }
}

using System.Collections.Immutable;

namespace Arena;

/// <summary>
/// A stochastic shortest path problem in sparse form, made by <see cref="SspModelBuilder"/>. Costs are nonnegative,
/// and the goal is the index <see cref="TabularProblem.Goal"/>.
/// </summary>
public sealed class SspModel : Model
{
    private readonly double[]? outcomeCosts;
    private readonly int[] firstOutcome;
    private readonly int[] successors;
    private readonly double[] probabilities;
    private double endingShift;

    internal SspModel(
        TabularProblem problem,
        int[] firstOutcome,
        int[] successors,
        double[] probabilities,
        double[]? outcomeCosts
    )
    {
        Problem = problem;
        this.firstOutcome = firstOutcome;
        this.successors = successors;
        this.probabilities = probabilities;
        this.outcomeCosts = outcomeCosts;
    }

    /// <summary>The states, the actions and the expected cost of each pair.</summary>
    public TabularProblem Problem { get; }

    /// <summary>The states that an episode may start in, with probabilities that sum to 1.</summary>
    public ImmutableArray<(int State, double Probability)> Start { get; internal init; }

    /// <summary>What people call the states and actions, and where the states lie.</summary>
    public SspLabels Labels { get; internal init; } = new();

    /// <summary>
    /// The next state of each outcome of each pair. A pair's outcomes run from its entry in <see cref="FirstOutcome"/>
    /// up to the next pair's, and may name one state twice.
    /// </summary>
    public ReadOnlySpan<int> Successors => successors;

    /// <summary>The probability of each outcome. All are positive, and a pair's sum to 1.</summary>
    public ReadOnlySpan<double> Probabilities => probabilities;

    /// <summary>The index of each pair's first outcome, and last the number of outcomes.</summary>
    public ReadOnlySpan<int> FirstOutcome => firstOutcome;

    /// <summary>The cost of each state's last action, if <see cref="WithGiveUp"/> added it; otherwise null.</summary>
    internal double? GiveUpCost { get; private set; }

    /// <summary>By how much each value exceeds that of the table of rewards which it was made from.</summary>
    internal double ValueOffset { get; set; }

    /// <summary>The cost paid when a pair has this outcome, an index into <see cref="Successors"/>.</summary>
    public double Cost(int pair, int outcome) => outcomeCosts is null ? Problem.Costs[pair] : outcomeCosts[outcome];

    /// <summary>
    /// This model, with the note that each of its steps to the goal costs <paramref name="shift"/> more than in the
    /// problem that it stands for. That is how a reward for reaching the goal is written with no negative cost.
    /// No cost changes, but <see cref="WithGiveUp"/> then shifts its ending too.
    /// </summary>
    public SspModel WithEndingShift(double shift)
    {
        if (shift is not (>= 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(shift), shift, "It must be finite, and at least 0.");
        }

        var model = Relabelled(Labels);
        model.endingShift = shift;
        return model;
    }

    /// <summary>
    /// This model with an extra last action in every state, which ends the episode at a cost. As for every ending, any
    /// shift of <see cref="WithEndingShift"/> is added.
    /// </summary>
    public SspModel WithGiveUp(double cost)
    {
        var problem = Problem;
        var labels = Labels;
        var builder =
            new SspModelBuilder(problem.PairCount + problem.StateCount, Successors.Length + problem.StateCount);
        for (var state = 0; state < problem.StateCount; state++)
        {
            builder.AddState();
            for (var pair = problem.FirstPair[state]; pair < problem.FirstPair[state + 1]; pair++)
            {
                builder.AddAction();
                for (var k = FirstOutcome[pair]; k < FirstOutcome[pair + 1]; k++)
                {
                    var next = Successors[k] == problem.Goal ? SspModelBuilder.Goal : Successors[k];
                    builder.AddOutcome(next, Probabilities[k], Cost(pair, k));
                }
            }

            builder.AddAction().AddOutcome(SspModelBuilder.Goal, 1, cost + endingShift);
        }

        var model = builder.Build(Start, labels with
        {
            Action = (state, action) => action == problem.ActionCount(state) ? "give up" : labels.Action(state, action),
            PairFeatures = labels.PairFeatures is { } features ? WithFeatureOfGivingUp(features) : null,
        });
        model.GiveUpCost = cost + endingShift;
        model.endingShift = endingShift;
        model.ValueOffset = ValueOffset;
        return model;
    }

    /// <summary>This model under other labels.</summary>
    internal SspModel Relabelled(SspLabels labels) =>
        new(labels.Describe(Problem), firstOutcome, successors, probabilities, outcomeCosts)
        {
            Start = Start,
            Labels = labels,
            GiveUpCost = GiveUpCost,
            endingShift = endingShift,
            ValueOffset = ValueOffset,
        };

    /// <summary>Giving up has a feature of its own and no other, so a model that was linear stays so.</summary>
    private PairFeatures WithFeatureOfGivingUp(PairFeatures features)
    {
        var problem = Problem;
        var items = features.Items
            .Select(item => item with { Low = Math.Min(item.Low, 0), High = Math.Max(item.High, 0) })
            .Append(new("give up", 0, 1));
        return new(items, (state, action, vector) =>
        {
            if (action == problem.ActionCount(state))
            {
                vector.Add(features.Items.Length, 1);
            }
            else
            {
                features.Get(state, action, vector);
            }
        });
    }
}

/// <summary>
/// Names for messages and reports. They are functions, so that a million states need no million strings.
/// </summary>
public sealed record SspLabels
{
    /// <summary>The name of a state; by default its index.</summary>
    public Func<int, string> State { get; init; } = state => $"{state}";

    /// <summary>The name of a state's action; by default its index.</summary>
    public Func<int, int, string> Action { get; init; } = (_, action) => $"{action}";

    /// <summary>The map on which the report draws where regret was paid, if states have places.</summary>
    public GridMap? Map { get; init; }

    /// <summary>The features that the model's problem gets; by default, with a map, the row and the column.</summary>
    public StateFeatures? StateFeatures { get; init; }

    /// <summary>The features of pairs that the model's problem gets.</summary>
    public PairFeatures? PairFeatures { get; init; }

    /// <summary>A problem with the features that these give it.</summary>
    internal TabularProblem Describe(TabularProblem problem) =>
        problem with { StateFeatures = StateFeatures ?? PlacesOnMap(), PairFeatures = PairFeatures };

    private StateFeatures? PlacesOnMap()
    {
        if (Map is not { Rows: [{ Length: > 0 and var width }, ..] rows } map)
        {
            return null;
        }

        void Write(int state, FeatureVector vector)
        {
            var cell = Math.Max(0, map.Cell(state));
            vector.AddAll(cell / width, cell % width);
        }

        return new([new("row", 0, rows.Count - 1), new("column", 0, width - 1)], Write);
    }
}

/// <summary>A picture of a grid or a track.</summary>
/// <param name="Rows">Equally long, top first: '#' a wall, 'S' a start, 'G' a goal, 'C' a cliff, others open.</param>
/// <param name="Cell">A state's cell as row * width + column, or -1 for a state with no place.</param>
public sealed record GridMap(IReadOnlyList<string> Rows, Func<int, int> Cell);

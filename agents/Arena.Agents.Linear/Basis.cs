using Arena.Toolkit;

namespace Arena.Agents.Linear;

internal enum BasisKind
{
    /// <summary>
    /// The pairs' features; else tiles over a few features of states, or many as they are; else one-hot.
    /// </summary>
    Auto,

    /// <summary>The pairs' features, or the states' scaled to [0, 1] and a constant.</summary>
    Plain,

    Tiles,

    OneHot,
}

internal interface IBasisOptions
{
    const string KindHelp = "The features: tiles over the states', the problem's as they are, or one for each state.";
    const string TilingsHelp = "The number of shifted grids of tiles.";
    const string TilesHelp = "The tiles along each feature's range.";

    BasisKind Basis { get; }

    int Tilings { get; }

    int Tiles { get; }
}

/// <summary>
/// The vector phi(s, a) of a linear learner. It lies in one of several blocks, each with weights of its own: features
/// of states have a block for each action, and features of pairs only one.
/// </summary>
internal sealed class Basis
{
    private readonly PairFeatures? ofPairs;
    private readonly StateFeatures? ofStates;
    private readonly FeatureVector vector = new();
    private int stateInVector = -1;

    public Basis(TabularProblem problem, IBasisOptions options)
    {
        ofPairs = options.Basis is BasisKind.Auto or BasisKind.Plain ? problem.PairFeatures : null;
        ofStates = ofPairs is null ? FeaturesOfStates(problem, options) : null;
        Blocks = ofPairs is null ? Enumerable.Range(0, problem.StateCount).Max(problem.ActionCount) : 1;
        Size = (ofPairs?.Items ?? ofStates!.Items).Length;
    }

    public int Blocks { get; }

    /// <summary>The number of features in a block.</summary>
    public int Size { get; }

    public int BlockOf(int action) => ofPairs is null ? action : 0;

    /// <summary>The vector is valid until the next call.</summary>
    public FeatureVector Of(int state, int action)
    {
        if (ofPairs is not null)
        {
            ofPairs.Get(state, action, vector);
        }
        else if (state != stateInVector)
        {
            ofStates!.Get(state, vector);
            stateInVector = state;
        }

        return vector;
    }

    private static StateFeatures FeaturesOfStates(TabularProblem problem, IBasisOptions options) =>
        (options.Basis, problem.StateFeatures) switch
        {
            (BasisKind.OneHot, _) or (BasisKind.Auto, null) => StateFeatures.OneHot(problem.StateCount),
            (_, null) => throw new DeclinedException("the problem has no features of states"),
            (BasisKind.Plain, { } given) => Scaled(given),
            (BasisKind.Auto, { Items.Length: > TileCoding.MaxJointFeatures } given) => Scaled(given),
            (_, { } given) => TileCoding.Of(given, options.Tilings, options.Tiles),
        };

    private static StateFeatures Scaled(StateFeatures features)
    {
        var given = new FeatureVector();
        var values = new double[features.Items.Length];
        void Write(int state, FeatureVector scaled)
        {
            features.Get(state, given);
            given.CopyTo(values);
            for (var k = 0; k < values.Length; k++)
            {
                var (_, low, high) = features.Items[k];
                scaled.Add(k, high > low ? (values[k] - low) / (high - low) : 0);
            }

            scaled.Add(values.Length, 1);
        }

        return new([.. features.Items.Select(item => item with { Low = 0, High = 1 }), new("constant", 1, 1)], Write);
    }
}

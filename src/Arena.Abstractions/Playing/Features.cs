using System.Collections.Immutable;

namespace Arena;

/// <summary>One entry of a vector of features.</summary>
/// <param name="Name">What people call it.</param>
/// <param name="Low">Its least value.</param>
/// <param name="High">Its greatest value.</param>
public readonly record struct Feature(string Name, double Low, double High);

/// <summary>
/// A vector for each state. It is computed on demand, so that a million states need no million vectors. Features are
/// only a view of a problem, so regret stays exact.
/// </summary>
/// <param name="items">The entries of each vector.</param>
/// <param name="write">Adds a state's entries that are not 0 to an empty vector.</param>
public sealed class StateFeatures(IEnumerable<Feature> items, Action<int, FeatureVector> write)
{
    /// <summary>The most states that <see cref="OneHot"/> takes, as a learner may keep dense vectors.</summary>
    private const int MaxOneHot = 10_000;

    /// <summary>The entries of each vector.</summary>
    public ImmutableArray<Feature> Items { get; } = [.. items];

    /// <summary>Features that are given as one array of all their values.</summary>
    public static StateFeatures Dense(IEnumerable<Feature> items, Func<int, double[]> values) =>
        new(items, (state, vector) => vector.AddAll(values(state)));

    /// <summary>An entry for each state, which is 1 in that state and 0 in all others.</summary>
    /// <exception cref="DeclinedException">There are more than 10,000 states.</exception>
    public static StateFeatures OneHot(int states) => states <= MaxOneHot
        ? new(
            Enumerable.Range(0, states).Select(state => new Feature($"state {state}", 0, 1)),
            (state, vector) => vector.Add(state, 1))
        : throw new DeclinedException($"one-hot features are for at most {MaxOneHot} states, and there are {states}");

    /// <summary>Replaces a vector's content with the features of a state, which must not be the goal.</summary>
    public void Get(int state, FeatureVector vector)
    {
        vector.Clear();
        write(state, vector);
    }
}

/// <summary>A vector for each state and action, which is computed on demand.</summary>
/// <param name="items">The entries of each vector.</param>
/// <param name="write">Adds the entries of a state and an action that are not 0 to an empty vector.</param>
public sealed class PairFeatures(IEnumerable<Feature> items, Action<int, int, FeatureVector> write)
{
    /// <summary>The entries of each vector.</summary>
    public ImmutableArray<Feature> Items { get; } = [.. items];

    /// <summary>Replaces a vector's content with the features of a state's action.</summary>
    public void Get(int state, int action, FeatureVector vector)
    {
        vector.Clear();
        write(state, action, vector);
    }
}

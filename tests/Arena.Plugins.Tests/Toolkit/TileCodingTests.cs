using Arena.Toolkit;

namespace Arena.Plugins.Tests.Toolkit;

public sealed class TileCodingTests
{
    /// <summary>A tile is 16 wide, and the 8 tilings are 2 apart.</summary>
    [TestCase(0, 8)]
    [TestCase(2, 7)]
    [TestCase(10, 3)]
    [TestCase(16, 0)]
    public void Two_states_share_fewer_tiles_the_further_they_are_apart(int distance, int shared)
    {
        var tiles = TileCoding.Of(StateFeatures.Dense([new("x", 0, 64)], state => [state]), tilings: 8, tiles: 4);
        for (var state = 0; state + distance <= 64; state++)
        {
            Assert.That(Active(tiles, state).Intersect(Active(tiles, state + distance)).Count(), Is.EqualTo(shared));
        }
    }

    [TestCase(3, 8, 8 * 125)]
    [TestCase(6, 6 * 8, 6 * 8 * 5)]
    public void A_few_features_are_tiled_together_and_many_each_alone(int features, int active, int size)
    {
        var items = Enumerable.Repeat(new Feature("x", -1, 1), features);
        var tiles = TileCoding.Of(StateFeatures.Dense(items, state => [.. items.Select(_ => state - 1.0)]), 8, 4);
        Assert.That(tiles.Items, Has.Length.EqualTo(size));
        foreach (var state in Enumerable.Range(0, 3))
        {
            Assert.That(Active(tiles, state), Is.Unique.And.Length.EqualTo(active).And.All.InRange(0, size - 1));
        }
    }

    private static int[] Active(StateFeatures features, int state)
    {
        var vector = new FeatureVector();
        features.Get(state, vector);
        return [.. vector.Indices];
    }
}

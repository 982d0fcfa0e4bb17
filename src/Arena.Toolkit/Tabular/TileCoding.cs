namespace Arena.Toolkit;

/// <summary>
/// Tile coding: section 9.5.4 of Sutton and Barto, http://incompleteideas.net/book/the-book-2nd.html. Each tiling is a
/// grid over the features' ranges, shifted by part of a tile. A state has a 1 for its tile in each tiling.
/// </summary>
public static class TileCoding
{
    /// <summary>
    /// A grid over more features would have too many tiles to learn, so each feature then gets tilings of its own.
    /// </summary>
    public const int MaxJointFeatures = 4;

    private const int MaxTiles = 1 << 20;

    /// <summary>The tiles of some features, as features. They are for one thread.</summary>
    /// <param name="features">What is tiled.</param>
    /// <param name="tilings">The number of shifted grids.</param>
    /// <param name="tiles">A tile's width is a feature's range divided by this.</param>
    /// <exception cref="DeclinedException">There would be more than a million tiles.</exception>
    public static StateFeatures Of(StateFeatures features, int tilings, int tiles)
    {
        ArgumentNullException.ThrowIfNull(features);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tilings);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tiles);
        var items = features.Items;
        var groupSize = items.Length <= MaxJointFeatures ? Math.Max(1, items.Length) : 1;

        // A shifted grid needs one more tile along each feature to cover the range.
        var side = tiles + 1;
        var count = Math.Pow(side, groupSize) * tilings * (items.Length / groupSize);
        if (count > MaxTiles)
        {
            throw new DeclinedException($"its {count:G3} tiles pass the limit of {MaxTiles}");
        }

        var given = new FeatureVector();
        var values = new double[items.Length];
        void Write(int state, FeatureVector vector)
        {
            features.Get(state, given);
            given.CopyTo(values);
            for (var grid = 0; grid < tilings * (items.Length / groupSize); grid++)
            {
                var (group, tiling) = Math.DivRem(grid, tilings);
                var index = grid;
                for (var k = 0; k < groupSize; k++)
                {
                    // Shifts by 1, 3, 5, ... units along the features avoid diagonal artefacts.
                    var shift = (double)(tiling * ((2 * k) + 1) % tilings) / tilings;
                    var (_, low, high) = items[(group * groupSize) + k];
                    var share = high > low ? (values[(group * groupSize) + k] - low) / (high - low) : 0;
                    index = (index * side) + Math.Clamp((int)((share * tiles) + shift), 0, tiles);
                }

                vector.Add(index, 1);
            }
        }

        return new(Enumerable.Repeat(new Feature("tile", 0, 1), (int)count), Write);
    }
}

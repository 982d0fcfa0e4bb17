using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class SnakesOptions : FamilyOptions
{
    [Option("The number of rows, of five squares each.", Min = 3, Max = 10_000)]
    public int Rows { get; init; } = 12;
}

/// <summary>
/// Tests exploration through noise. A die only shifts the odds of meeting a snake or a ladder, so a square's best die
/// shows after many throws, and far from both the dice nearly tie. Every throw costs 1. Each row but the first has one
/// snake or ladder, and they are mixed evenly along the board, so that no board is all snakes.
/// </summary>
[Environment("suite-snakes", "Snakes and ladders, with a choice of three dice at each throw.")]
internal sealed class Snakes(SnakesOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    /// <summary>About one throw of the long die, so that most throws have a snake or a ladder in range.</summary>
    private const int RowLength = 5;

    /// <summary>A snake or a ladder spans at most this many rows, so that no one of them decides a game.</summary>
    private const int MaxRowsSpanned = 2;

    private static readonly (string Name, int[] Faces)[] Dice =
        [("short die", [1, 2]), ("middle die", [2, 3, 4]), ("long die", [4, 5, 6])];

    public static SspModel Build(SnakesOptions options)
    {
        var jumps = DrawJumps(new Draws(options.Instance), options.Rows);
        var space = new StateSpace<int>(0);
        return space.Explore(AddActions, square => $"square {square}");

        void AddActions(int square)
        {
            foreach (var (name, faces) in Dice)
            {
                space.Action(name);
                foreach (var face in faces)
                {
                    var next = jumps.GetValueOrDefault(square + face, square + face);
                    space.ToGoalIf(next >= options.Rows * RowLength, next, 1.0 / faces.Length, 1);
                }
            }
        }
    }

    /// <summary>A jump ends on a row's first square, where none begins. One row in three has a ladder.</summary>
    private static Dictionary<int, int> DrawJumps(Draws draws, int rows)
    {
        var jumps = new Dictionary<int, int>();
        foreach (var group in Enumerable.Range(1, rows - 1).Chunk(3))
        {
            var ladderRow = group[draws.Below(group.Length)];
            foreach (var row in group)
            {
                var from = (row * RowLength) + 1 + draws.Below(RowLength - 1);
                var span = 1 + draws.Below(MaxRowsSpanned);
                var toRow = row == ladderRow ? row + 1 + span : Math.Max(0, row - span);
                jumps.Add(from, toRow * RowLength);
            }
        }

        return jumps;
    }
}

namespace Arena.Environments.TabularSuite;

internal sealed class PlaneOptions : FamilyOptions
{
    [Option("The number of cells along a side.", Min = 8, Max = 1000)]
    public int Size { get; init; } = 36;
}

internal readonly record struct Cell(int X, int Y);

/// <summary>A slippery square grid, on which the families of walks differ in their walls, costs and features.</summary>
/// <param name="size">The number of cells along a side.</param>
internal sealed class Plane(int size)
{
    private const double Slip = 0.1;

    private static readonly (string Name, int X, int Y)[] Moves =
        [("north", 0, 1), ("east", 1, 0), ("south", 0, -1), ("west", -1, 0)];

    public required Cell Start { get; init; }

    public required Predicate<Cell> IsGoal { get; init; }

    public Predicate<Cell> IsWall { get; init; } = _ => false;

    /// <summary>The cost of a step from a cell.</summary>
    public Func<Cell, double> Cost { get; init; } = _ => 1;

    /// <summary>The cell whose coordinates are shown as a cell's features.</summary>
    public Func<Cell, Cell> Shown { get; init; } = cell => cell;

    /// <summary>The quarter turns by which each move from a cell is rotated.</summary>
    public Func<Cell, int> Turns { get; init; } = _ => 0;

    /// <summary>The cells within a twelfth of the side of one, along both axes.</summary>
    public static Predicate<Cell> Around(Cell centre, int size) =>
        cell => Math.Max(Math.Abs(cell.X - centre.X), Math.Abs(cell.Y - centre.Y)) <= size / 12;

    /// <summary>A cell whose coordinates are within two ranges, as shares of the side.</summary>
    public static Cell Draw(Draws draws, int size, (double, double) x, (double, double) y) =>
        new((int)(size * draws.Uniform(x)), (int)(size * draws.Uniform(y)));

    public SspModel Build()
    {
        var space = new StateSpace<Cell>(Start)
        {
            Features = [("x", cell => Shown(cell).X), ("y", cell => Shown(cell).Y)],
        };
        return space.Explore(cell => AddActions(space, cell), cell => $"x{cell.X} y{cell.Y}");
    }

    private void AddActions(StateSpace<Cell> space, Cell cell)
    {
        var cost = Cost(cell);
        for (var action = 0; action < Moves.Length; action++)
        {
            space.Action(Moves[action].Name);
            for (var move = 0; move < Moves.Length; move++)
            {
                var (_, x, y) = Moves[(move + Turns(cell)) % Moves.Length];
                var next = new Cell(Math.Clamp(cell.X + x, 0, size - 1), Math.Clamp(cell.Y + y, 0, size - 1));
                next = IsWall(next) ? cell : next;
                space.ToGoalIf(IsGoal(next), next, move == action ? 1 - Slip : Slip / (Moves.Length - 1), cost);
            }
        }
    }
}

using Arena.Models;

namespace Arena.Formats.Arrays;

/// <summary>Reads a positive system from the arrays A, B, E, blocks, s, r and x0.</summary>
internal static class PlantArrays
{
    public static PositiveModel Read(Variables variables, ModelRequest request, double? dt, IWarnings warnings)
    {
        NumberArray? Dynamics(string name) =>
            request.AllowsMissingDynamics ? variables.Find(name) : variables.Get(name);
        double[] Vector(string name, long length) => variables.Get(name).AtLeast(0).ToVector(length);

        var a = Dynamics("A")?.AtLeast(dt is null ? 0 : double.MinValue, " A continuous plant needs dt.");
        var stateCosts =
            Vector("s", a is { Shape: [> 0 and var rows, _] } ? rows : Math.Max(1, variables.Get("s").Length));
        var n = stateCosts.Length;
        var blocks = Vector("blocks", n);
        if (!blocks.All(double.IsInteger) || blocks.Sum() != variables.Get("r").Length)
        {
            throw new InputException("blocks must be whole numbers that sum to the length of r, "
                + $"which is {variables.Get("r").Length}.");
        }

        var m = (int)blocks.Sum();
        var plant = new PositiveModel(
            new(variables.Get("E").AtLeast(0).ToMatrix(n, n), blocks.Select(size => (int)size), stateCosts,
                Vector("r", m)),
            a?.ToMatrix(n, n) ?? new(n, n, []),
            Dynamics("B")?.AtLeast(double.MinValue).ToMatrix(n, m) ?? new(n, m, []),
            Dynamics("x0")?.AtLeast(0).ToVector(n) ?? new double[n]);
        return dt is null ? plant : ModelConversion.ToDiscreteTime(plant, dt.Value, warnings);
    }
}

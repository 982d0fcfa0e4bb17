using System.Runtime.InteropServices;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>
/// Memory that Python owns, through which a step passes with no conversion. It holds eight whole numbers of 32 bits,
/// then the step's cost, then any vectors. python/arena/_dotnet/native.py has the same layout.
/// </summary>
internal readonly struct SharedBlock(nint address)
{
    private const int CostOffset = 8 * sizeof(int);
    private const int VectorOffset = CostOffset + sizeof(double);

    /// <summary>The number under which the <see cref="Python.Driver"/> is known.</summary>
    public int Driver => Marshal.ReadInt32(address, 0);

    public ActionRule Rule => (ActionRule)Marshal.ReadInt32(address, sizeof(int));

    public int Action => Marshal.ReadInt32(address, 2 * sizeof(int));

    public void WriteState(int state) => Marshal.WriteInt32(address, 3 * sizeof(int), state);

    /// <summary>
    /// The run's counts so far, and the <see cref="Outcome"/> of the reset or the episode. What has elapsed is the
    /// episodes, or the steps of a continuing run.
    /// </summary>
    public void WriteProgress(int episodes, int checkpoints, int outcome, int elapsed)
    {
        Marshal.WriteInt32(address, 4 * sizeof(int), episodes);
        Marshal.WriteInt32(address, 5 * sizeof(int), checkpoints);
        Marshal.WriteInt32(address, 6 * sizeof(int), outcome);
        Marshal.WriteInt32(address, 7 * sizeof(int), elapsed);
    }

    public void WriteCost(double cost) => Marshal.WriteInt64(address, CostOffset, BitConverter.DoubleToInt64Bits(cost));

    public void WriteVector(int start, double[] values) =>
        Marshal.Copy(values, 0, address + VectorOffset + (start * sizeof(double)), values.Length);

    public void ReadVector(int start, double[] values) =>
        Marshal.Copy(address + VectorOffset + (start * sizeof(double)), values, 0, values.Length);
}

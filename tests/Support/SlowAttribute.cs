namespace Arena.Testing;

/// <summary>
/// Marks a test that replicates a figure, packs and installs Arena, or follows a whole workflow through many processes.
/// A plain dotnet test leaves these out, and .ci/run plays them after the others.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute() : CategoryAttribute("Slow");

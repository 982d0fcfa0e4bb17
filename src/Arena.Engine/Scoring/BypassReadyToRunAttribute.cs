namespace System.Runtime;

/// <summary>
/// The compiler knows this name. It leaves the method to the JIT, which can profile it and inline plugins.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class BypassReadyToRunAttribute : Attribute;

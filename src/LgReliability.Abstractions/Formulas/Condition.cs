namespace LgReliability;

/// <summary>The outcome of a comparison in a formula, for <see cref="Formula.Select"/>. As with doubles, none holds for NaN.</summary>
/// <typeparam name="T">The number type.</typeparam>
public readonly struct Condition<T>
    where T : IReal<T>
{
    internal Condition(T flag) => Flag = flag;

    /// <summary>False only if it is known to hold nowhere. A formula may then skip a costly branch that <see cref="Formula.Select"/> would drop.</summary>
    public bool IsPossible => !T.IsZero(Flag);

    /// <summary>1 where the condition holds, and 0 elsewhere.</summary>
    internal T Flag { get; }

    /// <summary>Where both hold.</summary>
    public static Condition<T> operator &(Condition<T> left, Condition<T> right) => new(left.Flag * right.Flag);

    /// <summary>Where either holds.</summary>
    public static Condition<T> operator |(Condition<T> left, Condition<T> right) => !(!left & !right);

    /// <summary>Where it does not hold.</summary>
    public static Condition<T> operator !(Condition<T> condition) => new(1 - condition.Flag);
}

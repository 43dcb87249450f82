using System.Globalization;
using System.Runtime.InteropServices;

namespace CpEngine.FlatZinc.Syntax;

/// <summary>Reads expressions and annotations. Open brackets wait on a list, not on the call stack, so any depth is safe.</summary>
internal sealed class TermParser(Lexer lexer, int expectedNames)
{
    readonly Dictionary<string, Term> declared = new(expectedNames, StringComparer.Ordinal);

    // One term for each predicate or annotation name, so that a name used a million times is stored once.
    readonly Dictionary<string, Term> atoms = new(StringComparer.Ordinal);

    readonly List<Term> pending = [];
    readonly Stack<OpenList> open = new();

    /// <summary>Gives a name its meaning. False if it has one already.</summary>
    public bool Declare(string name, Term meaning) => declared.TryAdd(name, meaning);

    public string ReadPredicateName() => lexer.Token == Token.Name ? ReadAtom().Name! : throw lexer.Expected("a predicate's name");

    public Term ReadExpression() => Read(inAnnotation: false);

    /// <summary>Reads a constraint's arguments, with their parentheses.</summary>
    public Term[] ReadArguments()
    {
        lexer.Expect(Token.OpenParen, "'('");
        while (!lexer.Accept(Token.CloseParen))
        {
            pending.Add(Read(inAnnotation: false));
            ExpectSeparator(Token.CloseParen, "',' or ')'");
        }

        return TakePending(0);
    }

    public Term[] ReadAnnotations()
    {
        while (lexer.Accept(Token.DoubleColon))
        {
            if (!SkipProvenance())
            {
                var isAnnotation = lexer.Token is Token.Name or Token.String;
                pending.Add(isAnnotation ? Read(inAnnotation: true) : throw lexer.Expected("an annotation"));
            }
        }

        return TakePending(0);
    }

    /// <summary>Passes over a note on where a variable came from. Most items have one, and nothing reads it.</summary>
    bool SkipProvenance()
    {
        if (!lexer.Accept("defines_var") && !lexer.Accept("var_is_introduced") && !lexer.Accept("is_defined_var"))
        {
            return false;
        }

        for (var depth = lexer.Accept(Token.OpenParen) ? 1 : 0; depth > 0; lexer.Advance())
        {
            depth += lexer.Token switch
            {
                Token.OpenParen => 1,
                Token.CloseParen => -1,
                Token.End or Token.Semicolon => throw lexer.Expected("')'"),
                _ => 0,
            };
        }

        return true;
    }

    Term Read(bool inAnnotation)
    {
        while (true)
        {
            Term term;
            if (open.TryPeek(out var list) && lexer.Accept(list.Closer))
            {
                var items = TakePending(open.Pop().FirstItem);
                term = list.Name is null ? Term.OfArray(items) : Term.OfCall(list.Name, items);
            }
            else if (!TryReadLeaf(inAnnotation, out term))
            {
                continue;
            }

            if (!open.TryPeek(out list))
            {
                return term;
            }

            pending.Add(term);
            ExpectSeparator(list.Closer, list.Name is null ? "',' or ']'" : "',' or ')'");
        }
    }

    /// <summary>Reads a term that has no parts, or else opens a list and returns false.</summary>
    bool TryReadLeaf(bool inAnnotation, out Term term)
    {
        term = default;
        switch (lexer.Token)
        {
            case Token.Name:
                return TryReadName(inAnnotation, out term);
            case Token.Int:
                var value = lexer.ExpectInteger();
                term = lexer.Accept(Token.DotDot) ? ReadRangeFrom(value) : Term.OfInt(value);
                return true;
            case Token.OpenBrace:
                term = ReadSet();
                return true;
            case Token.Float:
                term = double.TryParse(lexer.Text, CultureInfo.InvariantCulture, out var real)
                    ? Term.OfFloat(real)
                    : Term.Opaque(TermKind.Float);
                lexer.Advance();
                if (lexer.Accept(Token.DotDot))
                {
                    lexer.Expect(Token.Float, "a float");
                    term = Term.Opaque(TermKind.Float);
                }

                return true;
            case Token.String when inAnnotation:
                lexer.Advance();
                term = Term.Opaque(TermKind.String);
                return true;
            case Token.OpenBracket when inAnnotation || open.Count == 0:
                lexer.Advance();
                open.Push(new OpenList(null, pending.Count));
                return false;
            default:
                throw lexer.Expected(open.Count > 0 && !inAnnotation ? "an array's element" : "an expression");
        }
    }

    bool TryReadName(bool inAnnotation, out Term term)
    {
        // A variable may share its name with an annotation, which is what a name straight after '::' always means.
        var isAnnotationName = inAnnotation && open.Count == 0;
        if (!isAnnotationName && declared.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(lexer.Text, out var name, out term))
        {
            lexer.Advance();
            if (inAnnotation && lexer.Accept(Token.OpenParen))
            {
                open.Push(new OpenList(name, pending.Count));
                return false;
            }

            term = lexer.Token == Token.OpenBracket ? ReadAccess(name, term) : term;
            return true;
        }

        if (lexer.Text is "true" or "false")
        {
            term = Term.OfBool(lexer.Text is "true");
            lexer.Advance();
            return true;
        }

        term = inAnnotation ? ReadAtom() : throw lexer.Error(lexer.Offset, $"'{lexer.Text}' is not declared");
        if (!lexer.Accept(Token.OpenParen))
        {
            return true;
        }

        open.Push(new OpenList(term.Name, pending.Count));
        return false;
    }

    Term ReadAtom()
    {
        if (!atoms.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(lexer.Text, out var atom))
        {
            atom = Term.OfCall(lexer.Text.ToString(), []);
            atoms.Add(atom.Name!, atom);
        }

        lexer.Advance();
        return atom;
    }

    Term ReadAccess(string name, Term array)
    {
        var offset = lexer.Offset;
        lexer.Advance();
        var index = lexer.ExpectInteger();
        lexer.Expect(Token.CloseBracket, "']'");
        return array.Kind == TermKind.Array && index >= 1 && index <= array.Items.Length
            ? array.Items[index - 1]
            : throw lexer.Error(offset, $"'{name}' has no element {index}");
    }

    Term ReadRangeFrom(long min) => Term.OfRange(min, lexer.ExpectInteger());

    Term ReadSet()
    {
        lexer.Advance();
        var members = new List<(long, long)>();
        var holdsFloats = false;
        while (!lexer.Accept(Token.CloseBrace))
        {
            if (lexer.Accept(Token.Float))
            {
                holdsFloats = true;
            }
            else
            {
                var member = lexer.ExpectInteger();
                members.Add((member, member));
            }

            ExpectSeparator(Token.CloseBrace, "',' or '}'");
        }

        return holdsFloats ? Term.Opaque(TermKind.Float) : Term.OfSet(IntSet.Union(members));
    }

    void ExpectSeparator(Token closer, string description)
    {
        if (lexer.Token != closer)
        {
            lexer.Expect(Token.Comma, description);
        }
    }

    Term[] TakePending(int first)
    {
        var items = CollectionsMarshal.AsSpan(pending)[first..].ToArray();
        pending.RemoveRange(first, items.Length);
        return items;
    }

    /// <summary>An array (which has no name) or an annotation's arguments, whose end has not been read yet.</summary>
    readonly record struct OpenList(string? Name, int FirstItem)
    {
        public Token Closer => Name is null ? Token.CloseBracket : Token.CloseParen;
    }
}

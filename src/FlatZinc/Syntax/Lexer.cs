using System.Globalization;

namespace CpEngine.FlatZinc.Syntax;

internal enum Token
{
    End,
    Name,
    Int,
    Float,
    String,
    Colon,
    DoubleColon,
    DotDot,
    Semicolon,
    Comma,
    Equals,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
}

/// <summary>Cuts FlatZinc into tokens, one at a time and without allocating.</summary>
internal sealed class Lexer
{
    /// <summary>An error quotes no more of a token than this.</summary>
    const int LongestQuote = 40;

    readonly string text;
    int position;

    public Lexer(string text)
    {
        this.text = text;
        Advance();
    }

    public Token Token { get; private set; }

    /// <summary>Where the current token starts.</summary>
    public int Offset { get; private set; }

    /// <summary>The value of the current token, if it is an integer.</summary>
    public long Integer { get; private set; }

    public ReadOnlySpan<char> Text => text.AsSpan(Offset, position - Offset);

    public bool Accept(Token token)
    {
        if (Token != token)
        {
            return false;
        }

        Advance();
        return true;
    }

    public bool Accept(string keyword) => Token == Token.Name && Text.SequenceEqual(keyword) && Accept(Token.Name);

    public void Expect(Token token, string description)
    {
        if (!Accept(token))
        {
            throw Expected(description);
        }
    }

    public void Expect(string keyword)
    {
        if (!Accept(keyword))
        {
            throw Expected($"'{keyword}'");
        }
    }

    public long ExpectInteger()
    {
        var value = Integer;
        Expect(Token.Int, "an integer");
        return value;
    }

    public FlatZincException Expected(string description)
    {
        var found = Token == Token.End ? "the end of the file" : $"'{Text[..Math.Min(Text.Length, LongestQuote)]}'";
        return Error(Offset, $"syntax error: expected {description} but found {found}");
    }

    public FlatZincException Error(int offset, string reason) => FlatZincException.At(text, offset, reason);

    public void Advance()
    {
        SkipBlanks();
        Offset = position;
        if (position == text.Length)
        {
            Token = Token.End;
            return;
        }

        var first = text[position++];
        Token = first switch
        {
            ',' => Token.Comma,
            ';' => Token.Semicolon,
            '=' => Token.Equals,
            '(' => Token.OpenParen,
            ')' => Token.CloseParen,
            '[' => Token.OpenBracket,
            ']' => Token.CloseBracket,
            '{' => Token.OpenBrace,
            '}' => Token.CloseBrace,
            ':' => Skip(':') ? Token.DoubleColon : Token.Colon,
            '.' when Skip('.') => Token.DotDot,
            '"' => ScanString(),
            >= '0' and <= '9' => ScanNumber(Offset),
            '-' or '+' when char.IsAsciiDigit(Peek(0)) => ScanNumber(position),
            '_' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') => ScanName(),
            _ => throw Error(Offset, $"syntax error: unexpected character {Describe(first)}"),
        };
    }

    static string Describe(char character) => character is > ' ' and <= '~' ? $"'{character}'" : $"U+{(int)character:X4}";

    /// <summary>Without branches, since names mix capitals, digits and underscores beyond prediction.</summary>
    static bool IsInName(char character) =>
        char.IsAsciiLetter(character) | char.IsAsciiDigit(character) | (character == '_');

    char Peek(int ahead) => position + ahead < text.Length ? text[position + ahead] : '\0';

    bool Skip(char character)
    {
        var found = Peek(0) == character;
        position += found ? 1 : 0;
        return found;
    }

    void SkipBlanks()
    {
        while (true)
        {
            switch (Peek(0))
            {
                case ' ' or '\n' or '\r' or '\t' or '\f':
                    position++;
                    break;
                case '%':
                    var lineEnd = text.IndexOf('\n', position);
                    position = lineEnd < 0 ? text.Length : lineEnd;
                    break;
                case '/' when Peek(1) == '*':
                    var close = text.IndexOf("*/", position + 2, StringComparison.Ordinal);
                    position = close >= 0 ? close + 2 : throw Error(position, "syntax error: the comment is never closed");
                    break;
                default:
                    return;
            }
        }
    }

    Token ScanName()
    {
        var rest = text.AsSpan(position);
        var length = 0;
        while (length < rest.Length && IsInName(rest[length]))
        {
            length++;
        }

        position += length;
        return Token.Name;
    }

    Token ScanString()
    {
        while (!Skip('"'))
        {
            if (position >= text.Length || text[position] == '\n')
            {
                throw Error(Offset, "syntax error: the string is never closed");
            }

            position += text[position] == '\\' ? 2 : 1;
        }

        return Token.String;
    }

    Token ScanNumber(int firstDigit)
    {
        position = firstDigit;
        var radix = Peek(0) != '0' ? 10 : Peek(1) switch { 'x' => 16, 'o' => 8, _ => 10 };
        position += radix == 10 ? 0 : 2;
        var digitsStart = position;
        var (magnitude, overflowed) = (0L, false);
        for (int digit; (digit = DigitValue(Peek(0))) < radix; position++)
        {
            overflowed |= magnitude > long.MaxValue / 16 && magnitude > (long.MaxValue - digit) / radix;
            magnitude = unchecked((magnitude * radix) + digit);
        }

        if (position == digitsStart)
        {
            throw Error(Offset, "syntax error: the number has no digits");
        }

        if (radix == 10 && SkipFractionAndExponent())
        {
            return Token.Float;
        }

        if (overflowed)
        {
            throw Error(Offset, string.Create(CultureInfo.InvariantCulture, $"the integer is beyond ±{long.MaxValue}"));
        }

        Integer = text[Offset] == '-' ? -magnitude : magnitude;
        return Token.Int;
    }

    static int DigitValue(char character) =>
        char.IsAsciiDigit(character) ? character - '0' : char.IsAsciiHexDigit(character) ? (character | ' ') - 'a' + 10 : int.MaxValue;

    bool SkipFractionAndExponent()
    {
        var start = position;
        if (Peek(0) == '.' && char.IsAsciiDigit(Peek(1)))
        {
            SkipDigitsAfter(1);
        }

        var signLength = Peek(1) is '+' or '-' ? 1 : 0;
        if (Peek(0) is 'e' or 'E' && char.IsAsciiDigit(Peek(1 + signLength)))
        {
            SkipDigitsAfter(1 + signLength);
        }

        return position > start;
    }

    void SkipDigitsAfter(int prefix)
    {
        position += prefix;
        while (char.IsAsciiDigit(Peek(0)))
        {
            position++;
        }
    }
}

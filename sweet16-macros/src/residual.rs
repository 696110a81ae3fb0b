//! Values that depend on Rust constants, as const expressions with the assembler's own arithmetic.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use sweet16_asm::embed::{BinaryOp, Residual, RustUse, Spread, TextCodes, UnaryOp};
use sweet16_asm::source;

use crate::assemble::Assembled;
use crate::report;
use crate::rust::RustValues;

pub struct Writer<'a> {
    pub assembled: &'a Assembled<'a>,
    pub rust: RustValues<'a>,
    /// The encodings whose tables have been written.
    pub encodings: Vec<TextCodes>,
    /// Set when a value has named the position within a fill, which is `sweet16_at`.
    pub has_index: bool,
    is_defining_shared: bool,
}

impl<'a> Writer<'a> {
    pub fn new(assembled: &'a Assembled<'a>) -> Self {
        Self {
            assembled,
            rust: RustValues::new(assembled),
            encodings: Vec::new(),
            has_index: false,
            is_defining_shared: false,
        }
    }

    /// Defines `SWEET16_SHARED`. A constant for each would pass rustc's limit on how deep they nest.
    pub fn define_shared(&mut self, shared: &[Residual]) -> TokenStream {
        let (blamed, count) = (self.assembled.own.first_span(), shared.len());
        self.is_defining_shared = true;
        let mut statements = Vec::new();
        for residual in shared {
            let (index, value) = (statements.len(), self.value(residual, blamed));
            statements.push(quote!(sweet16_shared[#index] = #value;));
        }
        self.is_defining_shared = false;
        quote! {
            const SWEET16_SHARED: &[f64] = &{
                let mut sweet16_shared = [0.0_f64; #count];
                #(#statements)*
                sweet16_shared
            };
        }
    }

    /// The constant for the spread at a span, if there is one, and the width of its values.
    pub fn spread(&mut self, span: source::Span) -> (Option<TokenStream>, usize) {
        for &(at, spread @ Spread { width, .. }) in &self.assembled.embedded.spreads {
            if at == span {
                return (Some(self.rust.get(span, RustUse::Spread(spread))), width.into());
            }
        }
        (None, 0)
    }

    /// An expression of type `f64`. A division by zero in it is shown at `blamed`.
    pub fn value(&mut self, residual: &Residual, blamed: Span) -> TokenStream {
        match residual {
            Residual::Number(number) if number.is_finite() => quote!((#number)),
            Residual::Number(number) => {
                let bits = number.to_bits();
                quote!(f64::from_bits(#bits))
            }
            Residual::Shared(index) if self.is_defining_shared => quote!(sweet16_shared[#index]),
            Residual::Shared(index) => quote!(SWEET16_SHARED[#index]),
            Residual::Index => {
                self.has_index = true;
                quote!((sweet16_at as f64))
            }
            Residual::Rust(span) => match self.spread(*span) {
                (Some(data), width) => {
                    quote!(((if #data.1 { sweet16_data::characters(#data.0) } else { #data.0.len() / #width }) as f64))
                }
                (None, _) => {
                    let number = self.rust.get(*span, RustUse::Number);
                    quote!((#number as f64))
                }
            },
            Residual::Element(span, index) => {
                let (array, index) =
                    (self.rust.get(*span, RustUse::Array), self.value(index, blamed));
                let refusal =
                    report::panic(self.assembled.span_of(*span), "the index is outside this array");
                quote!((match #index {
                    sweet16_index if sweet16_index > -1.0 && sweet16_index < const { #array.len() as f64 } => {
                        #array[sweet16_index as usize] as f64
                    }
                    _ => #refusal,
                }))
            }
            Residual::Unary(op, inner) => unary(*op, &self.exact(inner, blamed)),
            Residual::Binary(op, sides) => {
                let [left, right] = &**sides;
                let (left, right) = match op {
                    BinaryOp::Add | BinaryOp::Multiply => {
                        (self.value(left, blamed), self.value(right, blamed))
                    }
                    _ => (self.exact(left, blamed), self.exact(right, blamed)),
                };
                binary(*op, &left, &right, Span::call_site().located_at(blamed))
            }
            Residual::Choice(parts) => {
                let [test, yes, no] = &**parts;
                let test = self.value(test, blamed);
                let (yes, no) = (self.value(yes, blamed), self.value(no, blamed));
                quote!((if #test != 0.0 { #yes } else { #no }))
            }
        }
    }

    /// The same for an operand whose low bits matter.
    fn exact(&mut self, residual: &Residual, blamed: Span) -> TokenStream {
        let value = self.value(residual, blamed);
        match residual {
            Residual::Number(_) | Residual::Index => value,
            _ => {
                quote_spanned!(Span::call_site().located_at(blamed)=> sweet16_value::exact(#value))
            }
        }
    }
}

fn unary(op: UnaryOp, x: &TokenStream) -> TokenStream {
    match op {
        UnaryOp::Identity | UnaryOp::RegisterNumber => quote!(#x),
        UnaryOp::Negate => quote!((-#x)),
        UnaryOp::Complement => quote!((!(#x as i64) as f64)),
        UnaryOp::Not => quote!(((#x == 0.0) as u8 as f64)),
        UnaryOp::LowByte => quote!((#x as i64 as u8 as f64)),
        UnaryOp::HighByte => quote!(((#x as i64 >> 8) as u8 as f64)),
        UnaryOp::BankByte => quote!(((#x as i64 >> 16) as u8 as f64)),
        UnaryOp::Abs => quote!(#x.abs()),
        UnaryOp::Floor => quote!(#x.floor()),
        UnaryOp::Ceil => quote!(#x.ceil()),
        UnaryOp::Round => quote!((#x + 0.5).floor()),
    }
}

fn binary(op: BinaryOp, x: &TokenStream, y: &TokenStream, at: Span) -> TokenStream {
    let divisor = || {
        quote_spanned! {at=> match #y {
            0.0 => ::core::panic!("division by zero"),
            sweet16_divisor => sweet16_divisor,
        }}
    };
    let count = || {
        quote_spanned! {at=> match #y as i64 {
            ..0 => ::core::panic!("a shift by a negative count"),
            63.. => 63,
            sweet16_count => sweet16_count,
        }}
    };
    let divided = |operator: TokenStream| {
        let divisor = divisor();
        quote_spanned!(at=> (#x #operator #divisor))
    };
    let shifted = |operator: TokenStream| {
        let count = count();
        quote_spanned!(at=> (((#x as i64 as i128) #operator #count) as f64))
    };
    let bits =
        |operator: TokenStream| quote_spanned!(at=> ((#x as i64 #operator #y as i64) as f64));
    let truth = |test: TokenStream| quote_spanned!(at=> ((#test) as u8 as f64));
    match op {
        BinaryOp::Add => quote_spanned!(at=> (#x + #y)),
        BinaryOp::Subtract => quote_spanned!(at=> (#x - #y)),
        BinaryOp::Multiply => quote_spanned!(at=> (#x * #y)),
        BinaryOp::Divide => divided(quote!(/)),
        BinaryOp::Remainder => divided(quote!(%)),
        BinaryOp::Quotient => {
            let exact = divided(quote!(/));
            quote!(#exact.trunc())
        }
        BinaryOp::BitAnd => bits(quote!(&)),
        BinaryOp::BitOr => bits(quote!(|)),
        BinaryOp::BitXor => bits(quote!(^)),
        BinaryOp::ShiftLeft => shifted(quote!(<<)),
        BinaryOp::ShiftRight => shifted(quote!(>>)),
        BinaryOp::Equal => truth(quote!(#x == #y)),
        BinaryOp::NotEqual => truth(quote!(#x != #y)),
        BinaryOp::Less => truth(quote!(#x < #y)),
        BinaryOp::Greater => truth(quote!(#x > #y)),
        BinaryOp::LessOrEqual => truth(quote!(#x <= #y)),
        BinaryOp::GreaterOrEqual => truth(quote!(#x >= #y)),
        BinaryOp::And => truth(quote!(#x != 0.0 && #y != 0.0)),
        BinaryOp::Or => truth(quote!(#x != 0.0 || #y != 0.0)),
        BinaryOp::Min => quote!(#x.min(#y)),
        BinaryOp::Max => quote!(#x.max(#y)),
    }
}

//! Turns a point of a report into a row of numbers, through the code that writes its JSON. So
//! Python's names are the JSON's, with no second list of them.

use serde::de::value::Error;
use serde::ser::{self, Error as _, Impossible, Serialize};

type Outcome<T = ()> = Result<T, Error>;

pub struct Flattener {
    pub numbers: Vec<f64>,
    /// Text is stored as its place in this list.
    pub words: Vec<String>,
    /// If it is wanted: JSON with the point's structure, and the name of its type for each value.
    /// A list of a fixed length, such as a complex number, begins with "tuple".
    pub layout: Option<String>,
}

impl Flattener {
    #[inline]
    fn describe(&mut self, text: &str) {
        let Some(layout) = &mut self.layout else {
            return;
        };
        if !layout.is_empty() && !layout.ends_with(['[', '{', ':']) && !text.starts_with([']', '}'])
        {
            layout.push(',');
        }
        layout.push_str(text);
    }

    #[inline]
    fn number(&mut self, kind: &str, value: f64) -> Outcome {
        self.describe(kind);
        self.numbers.push(value);
        Ok(())
    }

    #[inline]
    fn key(&mut self, key: &(impl Serialize + ?Sized)) -> Outcome {
        if self.layout.is_some() {
            let quoted = serde_json::to_string(key).map_err(Error::custom)?;
            self.describe(&(quoted + ":"));
        }
        Ok(())
    }

    #[inline]
    fn open(&mut self, bracket: &str) -> Outcome<&mut Self> {
        self.describe(bracket);
        Ok(self)
    }

    #[inline]
    fn close(&mut self, bracket: &str) -> Outcome {
        self.describe(bracket);
        Ok(())
    }
}

fn unsupported<T>() -> Outcome<T> {
    Err(Error::custom("no report has a value of this type"))
}

macro_rules! integers {
    ($($method:ident $integer:ty),*) => {$(
        fn $method(self, value: $integer) -> Outcome {
            self.number("\"int\"", value as f64)
        }
    )*};
}

impl ser::Serializer for &mut Flattener {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeStructVariant = Impossible<(), Error>;

    integers!(serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64);
    integers!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64);

    #[inline]
    fn serialize_f64(self, value: f64) -> Outcome {
        self.number("\"float\"", value)
    }

    fn serialize_f32(self, value: f32) -> Outcome {
        self.serialize_f64(value.into())
    }

    fn serialize_bool(self, value: bool) -> Outcome {
        self.number("\"bool\"", u8::from(value).into())
    }

    fn serialize_str(self, text: &str) -> Outcome {
        let known = self.words.iter().rposition(|word| word == text);
        let index = known.unwrap_or(self.words.len());
        if known.is_none() {
            self.words.push(text.to_owned());
        }
        self.number("\"str\"", index as f64)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Outcome {
        self.serialize_str(variant)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Outcome {
        value.serialize(self)
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Outcome<Self> {
        self.open("[")
    }

    #[inline]
    fn serialize_tuple(self, _: usize) -> Outcome<Self> {
        self.open("[\"tuple\"")
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Outcome<Self> {
        self.open("{")
    }

    #[inline]
    fn serialize_struct(self, _: &str, _: usize) -> Outcome<Self> {
        self.open("{")
    }

    fn serialize_char(self, _: char) -> Outcome {
        unsupported()
    }

    fn serialize_bytes(self, _: &[u8]) -> Outcome {
        unsupported()
    }

    fn serialize_none(self) -> Outcome {
        unsupported()
    }

    fn serialize_unit(self) -> Outcome {
        unsupported()
    }

    fn serialize_unit_struct(self, _: &str) -> Outcome {
        unsupported()
    }

    fn serialize_newtype_variant<T: ?Sized>(self, _: &str, _: u32, _: &str, _: &T) -> Outcome {
        unsupported()
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Outcome<Impossible<(), Error>> {
        unsupported()
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        _: &str,
        _: usize,
    ) -> Outcome<Impossible<(), Error>> {
        unsupported()
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        _: &str,
        _: usize,
    ) -> Outcome<Impossible<(), Error>> {
        unsupported()
    }
}

impl ser::SerializeSeq for &mut Flattener {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        value.serialize(&mut **self)
    }

    fn end(self) -> Outcome {
        self.close("]")
    }
}

impl ser::SerializeTuple for &mut Flattener {
    type Ok = ();
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        value.serialize(&mut **self)
    }

    fn end(self) -> Outcome {
        self.close("]")
    }
}

impl ser::SerializeMap for &mut Flattener {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Outcome {
        self.key(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Outcome {
        value.serialize(&mut **self)
    }

    fn end(self) -> Outcome {
        self.close("}")
    }
}

impl ser::SerializeStruct for &mut Flattener {
    type Ok = ();
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, key: &str, value: &T) -> Outcome {
        self.key(key)?;
        value.serialize(&mut **self)
    }

    fn end(self) -> Outcome {
        self.close("}")
    }
}

//! The table of geometry commands.

macro_rules! opcodes {
    ($($variant:ident = $id:literal, $name:literal, $parameters:literal, $cycles:literal;)*) => {
        /// A geometry command's number, without its parameters: for tools that read or cost display
        /// lists.
        ///
        /// Its [`cycles`](Self::cycles) are the least that it takes. A normal, for one, takes
        /// longer with more lights on.
        ///
        /// ```
        /// use ferrids::gx::Opcode;
        ///
        /// let opcode = Opcode::from_id(0x23).unwrap();
        /// assert_eq!((opcode.name(), opcode.parameter_count()), ("VTX_16", 2));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Opcode {
            $(#[doc = concat!("`", $name, "`")] $variant = $id,)*
        }

        impl Opcode {
            /// The command with this number, if there is one. Zero is padding, not a command.
            #[inline]
            pub const fn from_id(id: u8) -> Option<Self> {
                match id {
                    $($id => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// GBATEK's name.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// How many parameter words follow.
            #[inline]
            pub const fn parameter_count(self) -> usize {
                match self { $(Self::$variant => $parameters,)* }
            }

            /// GBATEK's least cost, in cycles of the 33.5 MHz bus.
            pub const fn cycles(self) -> u32 {
                match self { $(Self::$variant => $cycles,)* }
            }
        }
    };
}

opcodes! {
    MatrixMode = 0x10, "MTX_MODE", 1, 1;
    Push = 0x11, "MTX_PUSH", 0, 17;
    Pop = 0x12, "MTX_POP", 1, 36;
    Store = 0x13, "MTX_STORE", 1, 17;
    Restore = 0x14, "MTX_RESTORE", 1, 36;
    Identity = 0x15, "MTX_IDENTITY", 0, 19;
    Load4x4 = 0x16, "MTX_LOAD_4x4", 16, 34;
    Load4x3 = 0x17, "MTX_LOAD_4x3", 12, 30;
    Mult4x4 = 0x18, "MTX_MULT_4x4", 16, 35;
    Mult4x3 = 0x19, "MTX_MULT_4x3", 12, 31;
    Mult3x3 = 0x1A, "MTX_MULT_3x3", 9, 28;
    Scale = 0x1B, "MTX_SCALE", 3, 22;
    Translate = 0x1C, "MTX_TRANS", 3, 22;
    Color = 0x20, "COLOR", 1, 1;
    Normal = 0x21, "NORMAL", 1, 9;
    TexCoord = 0x22, "TEXCOORD", 1, 1;
    Vertex16 = 0x23, "VTX_16", 2, 9;
    Vertex10 = 0x24, "VTX_10", 1, 8;
    VertexXy = 0x25, "VTX_XY", 1, 8;
    VertexXz = 0x26, "VTX_XZ", 1, 8;
    VertexYz = 0x27, "VTX_YZ", 1, 8;
    VertexDiff = 0x28, "VTX_DIFF", 1, 8;
    PolygonAttr = 0x29, "POLYGON_ATTR", 1, 1;
    TexImageParam = 0x2A, "TEXIMAGE_PARAM", 1, 1;
    PaletteBase = 0x2B, "PLTT_BASE", 1, 1;
    DifAmb = 0x30, "DIF_AMB", 1, 4;
    SpeEmi = 0x31, "SPE_EMI", 1, 4;
    LightVector = 0x32, "LIGHT_VECTOR", 1, 6;
    LightColor = 0x33, "LIGHT_COLOR", 1, 1;
    Shininess = 0x34, "SHININESS", 32, 32;
    Begin = 0x40, "BEGIN_VTXS", 1, 1;
    End = 0x41, "END_VTXS", 0, 1;
    SwapBuffers = 0x50, "SWAP_BUFFERS", 1, 392;
    Viewport = 0x60, "VIEWPORT", 1, 1;
    BoxTest = 0x70, "BOX_TEST", 3, 103;
    PositionTest = 0x71, "POS_TEST", 2, 9;
    VectorTest = 0x72, "VEC_TEST", 1, 5;
}

impl Opcode {
    /// Whether this is one of the six commands that add a vertex.
    #[inline]
    pub const fn is_vertex(self) -> bool {
        self as u8 >= Self::Vertex16 as u8 && self as u8 <= Self::VertexDiff as u8
    }

    /// Whether this changes a matrix, its stack or the mode.
    #[inline]
    pub const fn is_matrix(self) -> bool {
        self as u8 <= Self::Translate as u8
    }

    /// The address of the command's port.
    #[inline(always)]
    pub const fn port(self) -> usize {
        0x0400_0400 + 4 * self as usize
    }
}

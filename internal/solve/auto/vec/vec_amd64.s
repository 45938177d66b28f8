#include "textflag.h"

// func addScaledAVX(dst, src []float64, scale float64)
TEXT ·addScaledAVX(SB), NOSPLIT, $0-56
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	VBROADCASTSD scale+48(FP), Y0

four:
	CMPQ CX, $4
	JL   one
	VMULPD  (SI), Y0, Y1
	VADDPD  (DI), Y1, Y1
	VMOVUPD Y1, (DI)
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $4, CX
	JMP  four

one:
	TESTQ CX, CX
	JZ    done
	VMULSD (SI), X0, X1
	VADDSD (DI), X1, X1
	VMOVSD X1, (DI)
	ADDQ $8, SI
	ADDQ $8, DI
	DECQ CX
	JMP  one

done:
	VZEROUPPER
	RET

// func maxPlusAVX(dst, keep, src []float64, add float64)
TEXT ·maxPlusAVX(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ keep_base+24(FP), DX
	MOVQ src_base+48(FP), SI
	VBROADCASTSD add+72(FP), Y0

four:
	CMPQ CX, $4
	JL   one
	VADDPD  (SI), Y0, Y1
	VMAXPD  (DX), Y1, Y1
	VMOVUPD Y1, (DI)
	ADDQ $32, SI
	ADDQ $32, DX
	ADDQ $32, DI
	SUBQ $4, CX
	JMP  four

one:
	TESTQ CX, CX
	JZ    done
	VADDSD (SI), X0, X1
	VMAXSD (DX), X1, X1
	VMOVSD X1, (DI)
	ADDQ $8, SI
	ADDQ $8, DX
	ADDQ $8, DI
	DECQ CX
	JMP  one

done:
	VZEROUPPER
	RET
